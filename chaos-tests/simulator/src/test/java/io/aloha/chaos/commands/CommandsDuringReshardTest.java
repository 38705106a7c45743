package io.aloha.chaos.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.actor.ProcedureJarBuilder;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What clients of each feature notice of a reshard: nothing. */
class CommandsDuringReshardTest extends CommandClusterTestBase {
  private static final List<String> KEYS =
      IntStream.range(100, 400).mapToObj(i -> "key" + i).toList();
  private static final String ALL = String.join(" ", KEYS);

  @BeforeEach
  void fill() {
    one.say("MSET " + String.join(" 0 ", KEYS) + " 0");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4, 6})
  void keysAreCountedListedAndUpdatedOnceAtEveryMoment(int partitions) {
    cluster.reshard(partitions);
    int round = 0;
    while (!cluster.isComplete()) {
      String count = Integer.toString(++round);
      assertThat(one.send("INCR " + String.join("; INCR ", KEYS)).replies()).containsOnly(count);
      assertThat(other.say("DBSIZE")).isEqualTo("300");
      assertThat(other.ask("KEYS *").words()).containsExactlyInAnyOrderElementsOf(KEYS);
      cluster.pass(cluster.membership().layout().move() == null ? 100 : 250);
    }
    restartEverything();
    assertThat(one.ask("MGET " + ALL).words()).containsOnly(Integer.toString(round));
    assertThat(cluster.membership().slots().slotsToMove(partitions)).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4})
  void recentPastStaysReadable(int partitions) {
    cluster.reshard(partitions);
    for (int round = 1; !cluster.isComplete(); round++) {
      one.say("MSET " + String.join(" " + round + " ", KEYS) + " " + round);
      other.say("ALOHA.SNAPSHOT");
      one.say("DEL " + ALL);
      cluster.pass(CommandCluster.HISTORY_MILLIS / 2);
      assertThat(other.ask("MGET " + ALL).words()).containsOnly(Integer.toString(round));
      assertThat(other.say("DBSIZE; ALOHA.RELEASE")).isEqualTo("300; OK");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4})
  void tokensWatchesExpiriesAndProceduresFollowTheirSlots(int partitions) {
    cluster.offer(0, ProcedureJarBuilder.bundle(SampleProcedures.OldMark.class));
    String once =
        KEYS.stream()
            .map(key -> "ALOHA.ONCE t" + key + " EX 3600; INCR " + key)
            .collect(Collectors.joining("; "));
    String first = one.say(once);
    one.say(
        "FCALL mark 1 a; PEXPIREAT "
            + String.join(" 9000000000000; PEXPIREAT ", KEYS)
            + " 9000000000000");
    other.say("WATCH " + ALL);

    cluster.reshard(partitions);
    cluster.await(cluster::isComplete);

    assertThat(other.say("MULTI; GET a; EXEC")).endsWith("[o]");
    assertThat(one.say(once)).isEqualTo(first);
    assertThat(one.say("FCALL mark 300 " + ALL)).isEqualTo("o");
    assertThat(one.ask("MGET " + ALL).words()).containsOnly("1o");
    assertThat(one.send("PEXPIRETIME " + String.join("; PEXPIRETIME ", KEYS)).replies())
        .containsOnly("9000000000000");
  }

  @Test
  void flushAndDeletesInTheMiddleOfAMoveStay() {
    cluster.reshard(4);
    cluster.awaitMove();
    cluster.pass(1_000);
    one.say("FLUSHALL; MSET " + String.join(" 1 ", KEYS.subList(0, 200)) + " 1");
    one.say("DEL " + String.join(" ", KEYS.subList(100, 200)));
    cluster.await(cluster::isComplete);
    assertThat(one.ask("KEYS *").words()).containsExactlyInAnyOrderElementsOf(KEYS.subList(0, 100));
  }

  @Test
  void moveThatIsCalledOffLeavesNothingBehindForTheNext() {
    cluster.reshard(2);
    cluster.awaitMove();
    cluster.pass(1_000);
    cluster.reshard(3);
    cluster.await(cluster::isComplete);
    one.say("DEL " + ALL);
    cluster.reshard(2);
    cluster.await(cluster::isComplete);
    assertThat(one.say("DBSIZE")).isEqualTo("0");
  }

  @Test
  void sourcesGiveUpWhatTheyMoved() {
    String value = "x".repeat(20_000);
    one.say("MSET " + String.join(" " + value + " ", KEYS) + " " + value);
    cluster.reshard(6);
    cluster.await(cluster::isComplete);
    List<Long> bytes = cluster.checkpointBytes();
    assertThat(bytes).hasSize(6).allMatch(size -> size > 500_000);
    assertThat(bytes.stream().mapToLong(size -> size).sum()).isBetween(6_000_000L, 6_100_000L);
  }
}
