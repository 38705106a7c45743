package io.aloha.chaos.commands;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WatchTest extends CommandClusterTestBase {
  private static final String BLOCK = "MULTI; INCR b; INCR c; EXEC; MGET b c";
  private static final String RAN = "; [3 4]; [3 4]";
  private static final String STOPPED = "; nil; [2 3]";

  @BeforeEach
  void fill() {
    one.say("MSET a 1 b 2 c 3");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SET a 1",
        "INCR a",
        "DEL a",
        "DEL a; SET a 1",
        "EXPIRE a 100",
        "RENAME a z",
        "SET missing 1",
        "FCALL transfer 2 a z 1"
      })
  void changeOnAnotherPartitionStopsTheBlock(String change) {
    one.say("WATCH a missing");
    other.say(change);
    assertThat(one.say(BLOCK)).endsWith(STOPPED);
    assertThat(one.say(BLOCK)).as("EXEC has ended the watch").endsWith(RAN);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "GET a",
        "SET z 1",
        "SETNX a 5",
        "DEL missing",
        "COPY a z",
        "FCALL transfer 2 a z 100"
      })
  void commandThatChangesNoWatchedKeyLetsTheBlockRun(String command) {
    one.say("WATCH a b missing");
    other.say(command);
    assertThat(one.say(BLOCK)).endsWith(RAN);
  }

  @Test
  void keyThatExpiresCountsAsChangedButNotOneThatHadExpired() {
    one.say("PEXPIRE a 50; WATCH a");
    cluster.pass(60);
    assertThat(one.say(BLOCK)).endsWith(STOPPED);
    one.say("SET a 1 PX 1");
    cluster.pass(2);
    assertThat(one.say("WATCH a; " + BLOCK)).endsWith(RAN);
  }

  @Test
  void missingKeyThatWasReadAndIsGoneAgainStopsTheBlock() {
    one.say("WATCH missing");
    other.say("SET missing 1");
    assertThat(one.say("GET missing")).isEqualTo("1");
    other.say("DEL missing");
    assertThat(one.say(BLOCK)).endsWith(STOPPED);
  }

  @Test
  void pipelinedWatchTakesItsPlaceAmongTheConnectionsWrites() {
    assertThat(one.say("WATCH a; SET a 2; " + BLOCK)).endsWith(STOPPED);
    assertThat(one.say("WATCH missing; SET missing 1; DEL missing; " + BLOCK)).endsWith(STOPPED);
    assertThat(one.say("SET a 3; WATCH a; " + BLOCK)).endsWith(RAN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UNWATCH", "MULTI; DISCARD", "RESET", "MULTI; NONSENSE; EXEC"})
  void endedWatchStopsNothing(String end) {
    one.say("WATCH a");
    other.say("INCR a");
    assertThat(one.say(end + "; " + BLOCK)).endsWith(RAN);
  }

  @Test
  void emptyAndReadingBlocksAreCheckedToo() {
    assertThat(one.say("WATCH a; MULTI; EXEC")).endsWith("; []");
    assertThat(one.say("WATCH a; INCR a; MULTI; EXEC")).endsWith("; nil");
    assertThat(one.say("WATCH a; FLUSHALL; MULTI; GET b; EXEC")).endsWith("; nil");
  }

  @Test
  void watchOutlivesAFailoverAndStillSeesChanges() {
    one.say("WATCH a");
    other.say("WATCH b");
    cluster.awaitCheckpoints();
    cluster.replaceEveryVolume();
    assertThat(one.say(BLOCK)).endsWith(RAN);
    assertThat(other.say(BLOCK)).endsWith("; nil; [3 4]");
  }

  @Test
  void ofTwoBlocksThatEachWatchTheOthersKeyOnlyOneRuns() {
    one.say("WATCH a");
    other.say("WATCH b");
    one.send("MULTI; SET b 0; EXEC");
    other.send("MULTI; SET a 0; EXEC");
    assertThat(List.of(one.replies().get(2), other.replies().get(2)))
        .containsExactlyInAnyOrder("[OK]", "nil");
  }
}
