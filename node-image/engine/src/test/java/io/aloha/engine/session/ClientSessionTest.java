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
