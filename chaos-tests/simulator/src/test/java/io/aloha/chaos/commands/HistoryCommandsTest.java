package io.aloha.chaos.commands;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HistoryCommandsTest extends CommandClusterTestBase {
  private String version;

  @BeforeEach
  void writeTwice() {
    one.say("MSET a 1 b 2");
    version = other.say("ALOHA.VERSION");
    cluster.pass(100);
    one.say("MULTI; INCR a; DEL b; SET c 3; EXEC");
  }

  @Test
  void versionShowsEveryAnsweredWriteAndMovesOnlyWithWrites() {
    String newest = other.say("ALOHA.VERSION");
    assertThat(Long.parseLong(newest)).isGreaterThan(Long.parseLong(version));
    assertThat(one.say("ALOHA.MGETAT " + newest + " a b c; ALOHA.VERSION"))
        .isEqualTo("[2 nil 3]; " + newest);
    assertThePast();
  }

  @Test
  void pastIsReadByTimeInBothNotations() {
    long between = cluster.nowMillis() - 50;
    assertThat(one.say("ALOHA.MGETAT @" + between + " a b c")).isEqualTo("[1 2 nil]");
    assertThat(one.say("ALOHA.MGETAT " + Instant.ofEpochMilli(between) + " a b c"))
        .isEqualTo("[1 2 nil]");
    cluster.pass(100);
    assertThat(one.say("ALOHA.MGETAT @" + (cluster.nowMillis() - 50) + " a b c"))
        .isEqualTo("[2 nil 3]");
  }

  @Test
  void futureAndNonsenseAreErrors() {
    for (String future : List.of("@" + (cluster.nowMillis() + 60_000), "" + Long.MAX_VALUE)) {
      assertThat(one.say("ALOHA.MGETAT " + future + " a b"))
          .isEqualTo("-ERR That version or time is not in the past yet");
    }
    for (String nonsense : List.of("-1", "@", "yesterday", "2030-13-01T00:00:00Z")) {
      assertThat(one.say("ALOHA.MGETAT " + nonsense + " a")).startsWith("-ERR give a version");
    }
  }

  @Test
  void pastOutlivesFlushAllAndExpiry() {
    one.say("SET a brief PX 50");
    String brief = one.say("ALOHA.VERSION");
    cluster.pass(500);
    one.say("FLUSHALL");
    assertThat(one.say("ALOHA.MGETAT " + brief + " a c")).isEqualTo("[brief 3]");
    assertThePast();
  }

  @Test
  void pastIsKeptForTheRetentionAndThenTooOld() {
    long between = cluster.nowMillis() - 50;
    cluster.pass(CommandCluster.HISTORY_MILLIS - 500);
    one.say("MSET a 7 b 7 c 7");
    assertThePast();
    cluster.awaitCheckpoints();
    for (int run = 0; run < 2; run++) {
      assertThat(one.say("ALOHA.MGETAT " + version + " a b c")).startsWith("-TOOOLD ");
      assertThat(one.say("ALOHA.MGETAT @" + between + " a b c")).startsWith("-TOOOLD ");
      restartEverything();
    }
  }

  @Test
  void pastIsOnTheBackups() {
    cluster.killPrimaries();
    assertThePast();
  }

  @Test
  void pastOutlivesARestart() {
    cluster.pass(2_000);
    restartEverything();
    assertThePast();
  }

  @Test
  void pastIsCopiedToNewReplicas() {
    cluster.replaceEveryVolume();
    assertThePast();
  }

  @Test
  void snapshotStandsStillWhileWritesGoOn() {
    one.say("ALOHA.SNAPSHOT");
    for (int i = 0; i < 10; i++) {
      other.send("INCR a; SET b x; DEL c; SET new" + i + " x");
      assertThat(one.say("GET a; MGET a b c; DBSIZE")).isEqualTo("2; [2 nil 3]; 2");
      assertThat(other.replies()).startsWith(Integer.toString(3 + i));
    }
    assertThat(one.say("ALOHA.RELEASE; MGET a b c")).isEqualTo("OK; [12 x nil]");
  }

  @Test
  void scanInASnapshotFindsExactlyItsKeys() {
    List<String> keys = IntStream.range(0, 100).mapToObj(i -> "key" + i).toList();
    one.say("FLUSHALL; MSET " + String.join(" x ", keys) + " x; ALOHA.SNAPSHOT");
    List<String> found = new ArrayList<>();
    String cursor = "0";
    for (int step = 0; step == 0 || !cursor.equals("0"); step++) {
      other.say("DEL key" + step + " key" + (99 - step) + "; SET new" + step + " x");
      List<String> words =
          List.of(
              one.say("SCAN " + cursor + " COUNT 3")
                  .replaceAll("[\\[\\]]", "")
                  .strip()
                  .split(" ", -1));
      cursor = words.get(0);
      found.addAll(words.subList(1, words.size()));
    }
    assertThat(found).containsExactlyInAnyOrderElementsOf(keys);
  }

  @Test
  void pipelinedSnapshotHoldsTheConnectionsEarlierWrites() {
    assertThat(one.say("SET a 9; ALOHA.SNAPSHOT; GET a")).matches("OK; \\d+; 9");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SET a 5",
        "FLUSHALL",
        "GETEX a EX 5",
        "FCALL transfer 2 a b 1",
        "MULTI; GET a; INCR a; EXEC"
      })
  void snapshotRefusesWrites(String write) {
    assertThat(one.say("ALOHA.SNAPSHOT " + version + "; " + write)).contains("; -READONLY ");
    assertThat(one.say("GET a; RESET; GET a; TTL a")).isEqualTo("1; RESET; 2; -1");
  }

  @Test
  void snapshotExpiresWithItsVersion() {
    one.say("ALOHA.SNAPSHOT " + version);
    cluster.awaitCheckpoints();
    assertThat(one.send("GET a; MGET a b; SCAN 0; DBSIZE; LCS a b").replies())
        .allMatch(reply -> reply.startsWith("-TOOOLD "));
  }

  private void assertThePast() {
    assertThat(other.say("ALOHA.MGETAT " + version + " a b c")).isEqualTo("[1 2 nil]");
  }
}
