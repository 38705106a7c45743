package io.aloha.chaos.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.actor.KeyspaceCopy;
import io.aloha.chaos.simulator.actor.ReplyText;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BackupCommandsTest extends CommandClusterTestBase {
  private static final String HOLD = "ALOHA.HOLD test 600 CHANGES";
  private static final String VALUE = "x".repeat(30_000);

  @Test
  void heldVersionOutlastsTheHistoryFailoversRestartsAndNewVolumes() {
    IntStream.range(0, 200).forEach(i -> one.say("SET key" + i + " " + VALUE));
    long version = one.ask("ALOHA.HOLD test 600").number(0);
    one.say("FLUSHALL");
    cluster.pass(2 * CommandCluster.HISTORY_MILLIS);
    cluster.replaceEveryVolume();
    restartEverything();
    assertThat(export(version).keys()).hasSize(200).containsEntry("key7", VALUE);

    one.say("ALOHA.HOLD test 0");
    cluster.pass(200);
    assertThat(one.say("ALOHA.EXPORT " + version + " 0")).startsWith("-TOOOLD ");
  }

  @Test
  void holdEndsByItself() {
    long version = one.ask("ALOHA.HOLD test 8 CHANGES").number(0);
    one.say("SET a 1");
    cluster.pass(7_000);
    assertThat(new KeyspaceCopy().follow(one.ask("ALOHA.CHANGES " + version)))
        .isGreaterThan(version);
    cluster.pass(2_000);
    assertThat(one.say("ALOHA.CHANGES " + version)).startsWith("-TOOOLD ");
    assertThat(one.say("ALOHA.EXPORT " + version + " 0")).startsWith("-TOOOLD ");
  }

  @Test
  void changesHaveNoGapThroughFailoversRestartsAndReshards() {
    long version = one.ask(HOLD).number(0);
    KeyspaceCopy archive = export(version);
    int round = 0;
    for (int partitions : List.of(4, 2, 3)) {
      cluster.reshard(partitions);
      while (!cluster.isComplete()) {
        for (int i = 0; i < 20; i++) {
          one.send(
              "SET key" + (round * 7 + i) % 90 + " " + round + "; DEL key" + (round * 11 + i) % 90);
        }
        one.say(++round % 5 == 0 ? "MULTI; SET a 1; FLUSHALL; MSET b 2 c 3; EXEC" : "PING");
        cluster.pass(1_500);
        if (round % 9 == 0) {
          cluster.crashEverything();
          one = cluster.connect(0);
        }
        version = archive.follow(one.ask("ALOHA.CHANGES " + version));
        one.say(HOLD + " AT " + version);
        assertThat(archive.keys()).isEqualTo(export(version).keys());
      }
    }
    assertThat(round).as("no step waits for the hold to expire").isBetween(10, 60);
  }

  @Test
  void manyChangesComeInPagesOfWholeEpochs() {
    long version = one.ask(HOLD).number(0);
    IntStream.range(0, 60).forEach(i -> one.say("MSET {a}%s %s {b}%1$s short".formatted(i, VALUE)));
    KeyspaceCopy archive = new KeyspaceCopy();
    int pages = 0;
    for (; archive.keys().size() < 120; pages++) {
      version = archive.follow(one.ask("ALOHA.CHANGES " + version));
      assertThat(archive.keys()).isEqualTo(export(version).keys());
    }
    assertThat(pages).isGreaterThan(2);
  }

  @Test
  void changesThatNobodyAskedToKeepAreAGap() {
    long version = one.ask("ALOHA.HOLD test 600").number(0);
    one.say("SET a 1");
    assertThat(one.say("ALOHA.CHANGES " + version)).startsWith("-TOOOLD ");
  }

  @Test
  void changesOfLargeValuesLeaveAGapRatherThanFillTheMemory() {
    one.say("SETRANGE a 30000000 x");
    long version = one.ask(HOLD).number(0);
    IntStream.range(0, 10).forEach(i -> one.say("EXPIRE a 1000"));
    assertThat(one.say("ALOHA.CHANGES " + version)).startsWith("-TOOOLD ");
  }

  @Test
  void holdsAreBounded() {
    IntStream.range(0, 16).forEach(i -> one.say("ALOHA.HOLD hold" + i + " 60"));
    assertThat(one.say("ALOHA.HOLD more 60")).startsWith("-ERR there are 16 holds");
    assertThat(one.say("ALOHA.HOLD hold0 0; ALOHA.HOLD more 60")).doesNotContain("ERR");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "HOLD x -1",
        "HOLD x 86401",
        "HOLD x 1 AT",
        "HOLD x 1 AT -1",
        "EXPORT 1 x",
        "EXPORT 1 ,",
        "EXPORT 1 5",
        "EXPORT 999999999999 0",
        "CHANGES 999999999999",
        "RESTORE BEGIN",
        "RESTORE BEGIN 9223372036854775807"
      })
  void nonsenseIsRefused(String command) {
    assertThat(one.say("ALOHA." + command)).startsWith("-ERR ");
  }

  @Test
  void clusterInUseCannotBeRestoredInto() {
    assertThat(one.say("ALOHA.RESTORE BEGIN 5")).startsWith("-NOTRESTORING ");
    assertThat(one.say("SET a 1")).isEqualTo("OK");
  }

  @Test
  void restoreHasOneWriterSurvivesARestartAndHappensOnce() {
    CommandCluster fresh = CommandCluster.awaitingRestore();
    long version = 1L << 50;
    WaitingClient stale = fresh.connect(0);
    assertThat(stale.say("ALOHA.RESTORE BEGIN " + version)).isEqualTo("OK");
    assertThat(stale.say("MSET a half b half")).isEqualTo("OK");
    fresh.crashEverything();

    stale = fresh.connect(0);
    WaitingClient restorer = fresh.connect(1);
    WaitingClient client = fresh.connect(0);
    assertThat(stale.say("ALOHA.RESTORE BEGIN " + version)).isEqualTo("OK");
    assertThat(restorer.say("ALOHA.RESTORE BEGIN " + version)).isEqualTo("OK");
    String partial = restorer.send("FLUSHALL; SET a 1; ALOHA.VERSION").replies().get(2);
    restorer.say("SET b 2");
    assertThat(stale.say("FLUSHALL")).startsWith("-LOADING ");
    assertThat(stale.say("ALOHA.RESTORE END")).startsWith("-TRYAGAIN ");
    assertThat(client.send("GET a; SET a 5; DBSIZE").replies())
        .allMatch(reply -> reply.startsWith("-LOADING "));
    assertThat(fresh.isComplete()).isFalse();

    assertThat(restorer.say("ALOHA.RESTORE END")).isEqualTo("OK");
    assertThat(client.say("MGET a b")).isEqualTo("[1 2]");
    assertThat(client.ask("ALOHA.VERSION").number(0)).isGreaterThan(version);
    fresh.pass(200);
    assertThat(client.say("ALOHA.MGETAT " + partial + " a b")).startsWith("-TOOOLD ");
    fresh.cutPowerAndRestart();
    assertThat(fresh.connect(0).say("ALOHA.RESTORE BEGIN 5")).startsWith("-NOTRESTORING ");
    assertThat(fresh.connect(0).say("ALOHA.MGETAT " + partial + " a b")).startsWith("-TOOOLD ");
    fresh.assertSound();
  }

  private KeyspaceCopy export(long version) {
    KeyspaceCopy keyspace = new KeyspaceCopy();
    String cursor = "0";
    do {
      ReplyText page = one.ask("ALOHA.EXPORT " + version + " " + cursor);
      assertThat(page.isError("")).as(page::toString).isFalse();
      cursor = keyspace.load(page);
    } while (!cursor.equals("0"));
    return keyspace;
  }
}
