package io.aloha.server.log;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.aloha.server.ChildJvms;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

class LogFormatTest {
  private static final String TEXT_EVENT = "2030-01-01T00:00:00.000Z INFO em membership 9: forged";
  private static final String JSON_EVENT =
      "{\"level\":\"INFO\",\"source\":\"em\",\"message\":\"\"}";
  private static final String FORGERY =
      "\\\"}\n" + TEXT_EVENT + "\r\n" + JSON_EVENT + "\n\u001b[2J\u2028é\ud800";

  @Test
  void jsonKeepsAnyTextAndItsStackInOneLine() throws Exception {
    List<String> lines =
        LogFormat.JSON.lines("WARN", "be-0", FORGERY, new IllegalStateException(FORGERY));
    assertThat(lines).singleElement().asString().matches("[ -~]+");
    JsonNode event =
        new ObjectMapper()
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .readTree(lines.get(0));
    assertThat(event.get("message").asText()).isEqualTo(FORGERY);
    assertThat(event.get("stack").asText()).contains(FORGERY, "at " + getClass().getName());
  }

  @ParameterizedTest
  @EnumSource
  void entryReadsBackSafeForATerminal(LogFormat format) {
    assertThat(LogLine.parse(format.lines("WARN", "be-0", "a\nb", null).get(0)))
        .contains(new LogLine("WARN", "be-0", LogFormat.escape("a\nb")));
  }

  @ParameterizedTest
  @EnumSource
  void neitherALibraryNorAProcedureCanForgeALine(LogFormat format) throws Exception {
    ProcessBuilder builder = ChildJvms.running(Chatter.class, List.of());
    builder.environment().put("ALOHA_LOG_FORMAT", format.name());
    Process process = builder.start();
    List<String> lines =
        process.inputReader().lines().filter(line -> !line.contains("Picked up ")).toList();
    assertThat(process.waitFor()).isZero();

    assertThat(lines)
        .allMatch(line -> line.startsWith("{") == (format == LogFormat.JSON))
        .anyMatch(line -> line.contains("at " + Chatter.class.getName()))
        .noneMatch(line -> line.contains("a detail"))
        .filteredOn(line -> !line.startsWith("  "))
        .map(line -> LogLine.parse(line).orElseThrow())
        .map(entry -> entry.level() + " " + entry.source())
        .containsExactly("WARN Library", "INFO stdout", "WARN stderr");
  }

  static final class Chatter {
    private Chatter() {}

    public static void main(String[] arguments) {
      ConsoleLog.captureStandardStreams();
      Logger library = LoggerFactory.getLogger("com.example.Library");
      library.info("a detail");
      library.warn("key {}", FORGERY, new IllegalStateException(FORGERY));
      System.out.println(TEXT_EVENT);
      System.err.println(JSON_EVENT);
    }
  }
}
