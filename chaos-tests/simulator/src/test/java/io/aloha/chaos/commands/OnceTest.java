package io.aloha.chaos.commands;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OnceTest extends CommandClusterTestBase {
  private static final String BLOCK =
      "ALOHA.ONCE token; MULTI; INCR a; DBSIZE; SET b x; PING; INCR b; FCALL transfer 2 a c 1; DBSIZE; EXEC";
  private static final String FIRST_REPLY =
      "; [1 1 OK PONG -ERR value is not an integer or out of range [0 1] 3]";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "INCR a",
        "GETDEL a",
        "MGET a b c",
        "MSET a 5 b 6",
        "DEL a b c",
        "RENAME a b",
        "FLUSHALL",
        "FCALL transfer 2 a b 1",
        "FCALL transfer 2 a b 9"
      })
  void retryThroughAnotherFrontEndGetsTheFirstReplyAndChangesNothing(String command) {
    one.say("MSET a 1 b 2");
    String first = one.say("ALOHA.ONCE token; " + command);
    one.say("MSET a 10 b 20 c 30");
    assertThat(other.say("ALOHA.ONCE token; " + command)).isEqualTo(first);
    assertThat(other.say("MGET a b c")).isEqualTo("[10 20 30]");
  }

  @Test
  void tokenCoversOnlyTheNextCommandAndAnyAttemptMayComeFirst() {
    one.send("ALOHA.ONCE token; INCR a");
    other.send("ALOHA.ONCE token; PING; INCR a; INCR a");
    assertThat(one.replies()).containsExactly("OK", "1");
    assertThat(other.replies()).containsExactly("OK", "PONG", "1", "2");
  }

  @Test
  void blockIsRememberedThroughFailoverRestartAndCheckpoint() {
    assertThat(one.say(BLOCK)).endsWith(FIRST_REPLY);
    assertThat(other.say(BLOCK)).endsWith(FIRST_REPLY);
    cluster.killPrimaries();
    assertThat(other.say(BLOCK)).endsWith(FIRST_REPLY);
    restartEverything();
    assertThat(one.say(BLOCK)).endsWith(FIRST_REPLY);
    cluster.awaitCheckpoints();
    restartEverything();
    assertThat(one.say(BLOCK)).endsWith(FIRST_REPLY);
    assertThat(one.say("MGET a b c")).isEqualTo("[0 x 1]");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void retryAfterTheFrontEndDiedWithTheBlockUnderWayRunsItOnce(int millis) {
    one.send(BLOCK);
    cluster.pass(millis);
    cluster.killFrontEnd(0);
    assertThat(other.say(BLOCK)).endsWith(FIRST_REPLY);
    assertThat(other.say("MGET a b c")).isEqualTo("[0 x 1]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"INCR b", "DECR a", "INCRBY a 1", "MULTI; INCR a; INCR a; EXEC"})
  void tokenOfAnotherCommandIsRefused(String command) {
    one.say("ALOHA.ONCE token; INCR a");
    assertThat(one.say("ALOHA.ONCE token; " + command)).contains("; -TOKENUSED ");
    assertThat(one.say("MGET a b")).isEqualTo("[1 nil]");
  }

  @Test
  void tokenIsForgottenAfterItsTime() {
    String command = "ALOHA.ONCE token PX 500; INCR a";
    one.say(command);
    cluster.pass(450);
    assertThat(one.say(command)).isEqualTo("OK; 1");
    cluster.pass(100);
    assertThat(one.say(command)).isEqualTo("OK; 2");
  }

  @Test
  void replyFromThePastIsNotKeptSinceReplicasMayDifferInIt() {
    String block =
        "ALOHA.ONCE token; MULTI; INCR a; ALOHA.MGETAT " + one.say("ALOHA.VERSION") + " a; EXEC";
    assertThat(one.say(block)).endsWith("[1 [nil]]");
    assertThat(one.say(block + "; GET a")).matches(".*; -ERR the command ran before.*; 1");
  }

  @Test
  void tokensAreNoKeysAndOutliveFlushAll() {
    assertThat(one.say("ALOHA.ONCE token; INCR a; KEYS *; FLUSHALL")).isEqualTo("OK; 1; [a]; OK");
    assertThat(one.say("ALOHA.ONCE token; INCR a; DBSIZE")).isEqualTo("OK; 1; 0");
  }

  @Test
  void blockThatAWatchStoppedSpendsNoToken() {
    String block = "ALOHA.ONCE token; MULTI; INCR a; EXEC";
    assertThat(one.say("WATCH b; SET b 1; " + block)).endsWith("; nil");
    assertThat(one.say("WATCH a; " + block)).endsWith("; [1]");
    assertThat(one.say("WATCH b; SET b 2; " + block)).as("it ran before").endsWith("; [1]");
  }

  @Test
  void replyThatIsTooLargeToKeepIsNotRunAgain() {
    String command = "ALOHA.ONCE token; GETSET a short";
    one.say("SETRANGE a 2000000 x");
    assertThat(one.say(command).length()).isGreaterThan(2_000_000);
    one.say("SET a later");
    assertThat(one.say(command + "; GET a")).matches("OK; -ERR the command ran before.*; later");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "t EX", "t EX 0", "t EX 86401", "t PX x", "t AT 5"})
  void badTokenOrTimeIsRefused(String arguments) {
    assertThat(one.say("ALOHA.ONCE " + arguments)).startsWith("-ERR ");
  }
}
