package io.aloha.operator.observe;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One line of what {@code aloha backup --json} prints. Each event has only some of the fields. */
@JsonIgnoreProperties(ignoreUnknown = true)
public record BackupTaskReport(
    String event,
    int percent,
    long keys,
    long bytes,
    @Nullable String name,
    @Nullable Long version,
    @Nullable String time,
    @Nullable String reason,
    @Nullable String message,
    @Nullable List<String> deleted,
    boolean stalled,
    boolean skipped) {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The reports in a log, which also holds lines of the JVM's own. */
  public static List<BackupTaskReport> in(String log) {
    return log.lines()
        .filter(line -> line.startsWith("{"))
        .flatMap(BackupTaskReport::parse)
        .toList();
  }

  private static Stream<BackupTaskReport> parse(String line) {
    try {
      return Stream.of(JSON.readValue(line, BackupTaskReport.class))
          .filter(report -> report.event != null);
    } catch (JsonProcessingException cutShort) {
      return Stream.empty();
    }
  }
}
