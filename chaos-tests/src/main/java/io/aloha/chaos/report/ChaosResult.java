package io.aloha.chaos.report;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What a run found. It is also the JSON summary.
 *
 * @param command repeats the schedule
 * @param violations broken promises about data
 * @param failures all else that fails the run
 * @param remarks what would have failed it if it had judged timing
 * @param judged how many transactions the checker saw
 * @param notRun the reason, by the fault's name
 * @param levels empty if the run was too short to tell
 */
public record ChaosResult(
    String target,
    String command,
    double seconds,
    List<String> violations,
    List<String> failures,
    List<String> remarks,
    int judged,
    List<RequestCounts> workloads,
    List<FaultEpisode> episodes,
    Map<String, String> notRun,
    List<ResourceTrend> levels) {

  @JsonProperty
  public boolean passed() {
    return problems().isEmpty();
  }

  /** The violations, then the failures. */
  public List<String> problems() {
    return Stream.concat(violations.stream(), failures.stream()).toList();
  }

  @JsonProperty
  public String verdict() {
    if (!violations.isEmpty()) {
      return "Violation";
    }
    return passed() ? "Passed" : "Failed";
  }

  @JsonProperty
  public List<PauseSummary> pauses() {
    return PauseSummary.of(episodes);
  }

  public void writeJson(Path file) throws IOException {
    new ObjectMapper().writerWithDefaultPrettyPrinter().writeValue(file.toFile(), this);
  }
}
