package io.aloha.engine.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.commands.definition.CommandDefinition;
import io.aloha.commands.definition.RequestLimits;
import io.aloha.engine.session.command.SessionCommands;
import io.aloha.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClientSessionTest {
  private final FlatReplyClient client = new FlatReplyClient(new InstantDatabase(3));

  /** Each script is commands and their replies in turn. The replies are Redis 7.0's. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "SETRANGE e 1 |:0|EXISTS e|:0|APPEND e |:0|EXISTS e|:1|SETRANGE e 1 a|:2|GET e|\0a",
        "SET n 9223372036854775807|OK|INCR n|-ERR increment or decrement would overflow",
        "SET n -9223372036854775808|OK|INCR n|:-9223372036854775807",
        "SET n 01|OK|INCR n|-ERR value is not an integer or out of range",
        "DECRBY n -9223372036854775808|-ERR decrement would overflow",
        "SET f 10.50|OK|INCRBYFLOAT f 0.1|10.6|INCRBYFLOAT f -5.0e3|-4989.39999999999999991",
        "INCRBYFLOAT f inf|-ERR increment would produce NaN or Infinity|INCRBYFLOAT f 0x1p-1|0.5",
        "SET a 1 EX 100|OK|INCR a|:2|APPEND a x|:2|SET a 3 KEEPTTL GET|2x|TTL a|:100",
        "SET a 1 EX 100|OK|GETSET a 2|1|TTL a|:-1|EXPIRE a 5 GT|:0|EXPIRE a 5 LT|:1|PERSIST a|:1",
        "SET a 1|OK|PEXPIREAT a -1|:1|DBSIZE|:0|TTL a|:-2|GETEX a EX 0|nil",
        "SET a 1 PXAT 9223372036854775807|OK|EXPIRETIME a|:9223372036854776",
        "SET a 1 PX 9223372036854775807|-ERR invalid expire time in 'set' command|GET a|nil",
        "MULTI|OK|SET a 1 NX XX|QUEUED|INCR a|QUEUED|EXEC|*2 -ERR syntax error :1",
        "MULTI|OK|SET a 1|QUEUED|FLUSHALL|QUEUED|SET b 1|QUEUED|KEYS *|QUEUED|EXEC|*4 OK OK OK *1 b",
        "MULTI|OK|CLIENT SETNAME x|QUEUED|SET a 1|QUEUED|DISCARD|OK|CLIENT GETNAME|nil|GET a|nil",
        "MULTI|OK|MULTI|-ERR MULTI calls can not be nested|EXEC|*0|EXEC|-ERR EXEC without MULTI"
      })
  void repliesAsRedisDoes(String script) {
    String[] steps = script.split("\\|", -1);
    for (int i = 0; i < steps.length; i += 2) {
      assertThat(client.say(steps[i])).as(steps[i]).isEqualTo(steps[i + 1]);
    }
  }

  @Test
  void maxAndMinKeepTheBoundAndTheExpiry() {
    assertThat(client.say("ALOHA.MAX n -5")).isEqualTo(":-5");
    client.say("EXPIRE n 9");
    assertThat(client.say("ALOHA.MAX n -6") + client.say("ALOHA.MAX n 7")).isEqualTo(":-5:7");
    assertThat(client.say("ALOHA.MIN n 8") + client.say("ALOHA.MIN n 3")).isEqualTo(":7:3");
    assertThat(client.say("GET n") + client.say("TTL n")).isEqualTo("3:9");
    client.say("SET n x");
    assertThat(client.say("ALOHA.MIN n 1")).startsWith("-ERR value is not an integer");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"NOSUCH", "GET", "HSET h a 1", "ALOHA.ONCE t", "CLIENT X", "ALOHA.RECOVER 0"})
  void refusedCommandAbortsItsBlock(String refused) {
    client.say("MULTI");
    client.say("SET y 1");
    assertThat(client.say(refused)).startsWith("-ERR");
    assertThat(client.say("SET z 1")).isEqualTo("QUEUED");
    assertThat(client.say("EXEC")).startsWith("-EXECABORT");
    assertThat(client.say("DBSIZE")).isEqualTo(":0");
  }

  @Test
  void commandThatOnlyRedisHasIsCalledUnsupported() {
    assertThat(client.say("lpush a b")).contains("'lpush' command is not supported");
    assertThat(client.say("CONFIG REWRITE")).contains("'config|rewrite' command is not supported");
  }

  @Test
  void overlongKeyFailsItsWholeCommand() {
    String longest = "k".repeat(Store.MAX_KEY_BYTES);
    assertThat(client.say("MSET a 1 k" + longest + " 2")).contains("exceeds the limit of 64 KiB");
    assertThat(client.say("MSET " + longest + " " + longest + "v")).isEqualTo("OK");
    assertThat(client.say("DBSIZE")).isEqualTo(":1");
  }

  @Test
  void transactionHasAtMostAMillionKeys() {
    String[] words = new String[1 + RequestLimits.MAX_KEYS];
    Arrays.fill(words, "exists");
    client.say("SET exists 1");
    assertThat(client.call(words)).containsExactly(":1000000");
    client.say("MULTI");
    assertThat(client.call(words)).containsExactly("QUEUED");
    assertThat(client.say("GET a")).isEqualTo("-" + RequestLimits.TRANSACTION_TOO_LARGE);
    assertThat(client.say("EXEC")).startsWith("-EXECABORT");
  }

  @Test
  void blockHasAtMost128Mebibytes() {
    String value = "v".repeat(15 << 20);
    client.say("MULTI");
    for (int i = 0; i < 8; i++) {
      assertThat(client.call("SET", "a", value)).containsExactly("QUEUED");
    }
    assertThat(client.call("SET", "a", value))
        .containsExactly("-" + RequestLimits.TRANSACTION_TOO_LARGE);
  }

  @Test
  void clientsFindWhatTheyAskForOnConnecting() {
    assertThat(client.say("INFO")).contains("redis_version:7.", "\r\nloading:0\r\n");
    assertThat(client.say("INFO persistence")).isEqualTo("# Persistence\r\nloading:0\r\n");
    assertThat(client.say("CONFIG GET APPENDO* save")).isEqualTo("%2 appendonly yes save ");
    assertThat(client.say("CLIENT SETINFO LIB-NAME jedis")).isEqualTo("OK");
    assertThat(client.say("CLIENT LIST")).contains("id=1 ", " lib-name=jedis ");
    assertThat(client.say("COMMAND INFO mset nosuch"))
        .isEqualTo("*2 *10 mset :-3 ~1 write :1 :-1 :2 ~0 ~0 ~0 *0 nil");
    assertThat(client.say("COMMAND")).startsWith(client.say("COMMAND COUNT").replace(':', '*'));
  }

  @Test
  void manualNamesEveryCommand() throws IOException {
    String manual = Files.readString(Path.of("../../docs/commands.md"));
    for (CommandDefinition<?> command : SessionCommands.TABLE.all()) {
      String name = command.name().replace('|', ' ').toUpperCase(Locale.ROOT);
      assertThat(manual).containsPattern("`\\Q" + name + "\\E[` ]");
    }
  }
}
