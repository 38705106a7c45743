package io.aloha.server.log;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A line of a log, read back from either format. Its parts are safe to show on a terminal. */
public record LogLine(String level, String source, String message) {
  private static final Pattern TEXT = Pattern.compile("\\S+ (INFO|WARN|ERROR) (\\S+) (.*)");

  /** Jackson is loaded only if there is JSON to read. */
  private static final class Json {
    static final ObjectMapper MAPPER = new ObjectMapper();

    static Optional<LogLine> parse(String line) {
      try {
        JsonNode fields = MAPPER.readTree(line);
        return Optional.of(
                new LogLine(text(fields, "level"), text(fields, "source"), text(fields, "message")))
            .filter(entry -> !entry.level().isEmpty());
      } catch (JsonProcessingException notOurs) {
        return Optional.empty();
      }
    }

    private static String text(JsonNode fields, String name) {
      return LogFormat.escape(fields.path(name).asText());
    }
  }

  /** Gives nothing for a stack frame, or for what a JVM prints by itself. */
  public static Optional<LogLine> parse(String line) {
    if (line.startsWith("{")) {
      return Json.parse(line);
    }
    Matcher parts = TEXT.matcher(line);
    return parts.matches()
        ? Optional.of(new LogLine(parts.group(1), parts.group(2), parts.group(3)))
        : Optional.empty();
  }
}
