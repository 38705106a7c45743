package io.aloha.chaos.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.membership.EpochPolicy;
import io.aloha.cluster.membership.EpochPolicy.Mode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** When answers come. The times are simulated, so they do not depend on the machine. */
class ReplyTimingTest extends CommandClusterTestBase {
  private static final long SYNC_MILLIS = 100;

  @Test
  void installedWriteIsAnsweredBeforeTheSyncAndSeenByItsConnection() {
    cluster.slowSyncsBy(SYNC_MILLIS);
    assertThat(millisFor("MSET a 1 b 1")).isGreaterThanOrEqualTo(SYNC_MILLIS);
    assertThat(millisFor("ALOHA.ACK INSTALLED; MSET a 2 b 2")).isLessThan(SYNC_MILLIS);
    assertThat(one.say("MGET a b")).isEqualTo("[2 2]");
    assertThat(millisFor("INCR a")).as("it returns data").isGreaterThanOrEqualTo(SYNC_MILLIS);
    assertThat(millisFor("ALOHA.ACK COMMITTED; SET a 3")).isGreaterThanOrEqualTo(SYNC_MILLIS);
    assertThat(one.say("ALOHA.ACK SOON")).startsWith("-ERR ");
  }

  @Test
  void installedWriteOutlivesItsFrontEndAndThePrimaries() {
    cluster.slowSyncsBy(SYNC_MILLIS);
    assertThat(one.say("ALOHA.ACK INSTALLED; MSET a 1 b 2 c 3")).isEqualTo("OK; OK");
    cluster.killFrontEnd(0);
    cluster.killPrimaries();
    cluster.heal();
    assertThat(other.say("MGET a b c")).isEqualTo("[1 2 3]");
  }

  @Test
  void installedWriteThatIsCutRunsAgainEvenIfNewWritesAreRefused() {
    cluster.requireTwoCopies();
    cluster.slowSyncsBy(SYNC_MILLIS);
    assertThat(one.say("ALOHA.ACK INSTALLED; SET b 1")).isEqualTo("OK; OK");
    cluster.cutPowerOfPartitionZeroAndRestartOne();
    cluster.await(() -> cluster.membership().inSync(0).size() == 1);
    assertThat(one.say("GET b; SET b 2")).startsWith("1; -NOREPLICAS");
  }

  /** The last row's epochs are the longest allowed, and longer than the failure timeout. */
  @ParameterizedTest
  @CsvSource({
    "ADAPTIVE, 0, 0, 1, 5",
    "FIXED, 50, 0, 49, 60",
    "ALTERNATING, 50, 30, 79, 100",
    "ALTERNATING, 1000, 1000, 1999, 2030"
  })
  void eachModeSetsThePaceAndKeepsTheResults(
      Mode mode, long write, long read, long least, long most) {
    cluster.follow(new EpochPolicy(mode, write, read));
    one.say("MSET a 10 b 0; GET a");
    long start = cluster.nowMillis();
    for (int i = 1; i <= 10; i++) {
      assertThat(one.say("FCALL transfer 2 a b 1")).isEqualTo("[%d %d]", 10 - i, i);
      assertThat(other.say("MGET a b")).isEqualTo("[%d %d]", 10 - i, i);
    }
    assertThat((cluster.nowMillis() - start) / 10).isBetween(least, most);
    one.send(times(3, "INCR c; GET c"));
    cluster.killPrimaries();
    assertThat(one.replies()).containsExactly("1", "1", "2", "2", "3", "3");
  }

  private long millisFor(String commands) {
    long start = cluster.nowMillis();
    assertThat(one.say(commands)).doesNotContain("-");
    return cluster.nowMillis() - start;
  }
}
