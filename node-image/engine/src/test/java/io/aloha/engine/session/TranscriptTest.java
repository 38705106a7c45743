package io.aloha.engine.session;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.commands.definition.CommandDefinition;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.engine.loopback.LoopbackServer;
import io.aloha.engine.session.command.SessionCommands;
import io.aloha.engine.transcript.TranscriptParser;
import io.aloha.engine.transcript.TranscriptPlayer;
import io.aloha.engine.transcript.TranscriptScenario;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Plays every transcript. {@code -Dtranscript=key/expiry} chooses the files whose path starts so.
 */
class TranscriptTest {
  private static final Path FOLDER = Path.of("src/test/transcripts");

  static Stream<TranscriptScenario> scenarios() throws IOException {
    String chosen = System.getProperty("transcript", "");
    return TranscriptParser.parseFolder(FOLDER).stream()
        .filter(scenario -> scenario.place().startsWith(chosen));
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  void onePartitionRepliesAsWritten(TranscriptScenario scenario) throws IOException {
    TranscriptPlayer.play(scenario, new LoopbackServer(1));
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  void threePartitionsReplyAsWritten(TranscriptScenario scenario) throws IOException {
    TranscriptPlayer.play(scenario, new LoopbackServer(3));
  }

  /** A request with the wrong number of words never reaches its command, so it does not count. */
  @Test
  void everyCommandHasATranscript() throws IOException {
    List<List<String>> requests =
        TranscriptParser.parseFolder(FOLDER).stream()
            .flatMap(scenario -> scenario.exchanges().stream())
            .map(
                exchange -> exchange.request().stream().map(TranscriptScenario.Word::text).toList())
            .toList();

    assertThat(
            SessionCommands.TABLE.all().stream()
                .filter(command -> requests.stream().noneMatch(words -> reaches(words, command)))
                .map(CommandDefinition::name))
        .as("the commands that no file in %s sends", FOLDER)
        .isEmpty();
  }

  private static boolean reaches(List<String> words, CommandDefinition<?> command) {
    CommandRequest request =
        CommandRequest.of(words.stream().limit(2).map(word -> word.getBytes(ISO_8859_1)).toList());
    String name = request.option(0);
    String withSubcommand = words.size() == 1 ? name : name + "|" + request.option(1);
    return command.accepts(words.size())
        && command
            .name()
            .equals(SessionCommands.TABLE.named(withSubcommand) == null ? name : withSubcommand);
  }
}
