package io.aloha.chaos.report;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.List;
import java.util.Locale;
import java.util.TreeMap;

/** The pauses of all episodes of one fault. The median of an even number is the higher one. */
public record PauseSummary(
    String fault, int times, long medianMillis, long worstMillis, long errors) {
  static List<PauseSummary> of(List<FaultEpisode> episodes) {
    return episodes.stream()
        .collect(groupingBy(FaultEpisode::fault, TreeMap::new, toList()))
        .values()
        .stream()
        .map(PauseSummary::ofOneFault)
        .toList();
  }

  /** In Markdown, and padded so that it also reads well on a terminal. */
  public static String table(List<PauseSummary> rows) {
    String form = "| %-32s | %5s | %10s | %9s | %6s |%n";
    StringBuilder table =
        new StringBuilder(form.formatted("Fault", "Times", "Median, ms", "Worst, ms", "Errors"));
    table.append(form.formatted("---", "---:", "---:", "---:", "---:"));
    for (PauseSummary row : rows) {
      table.append(
          String.format(
              Locale.ROOT,
              form,
              "`" + row.fault + "`",
              row.times,
              row.medianMillis,
              row.worstMillis,
              row.errors));
    }
    return table.toString();
  }

  private static PauseSummary ofOneFault(List<FaultEpisode> episodes) {
    long[] sorted = episodes.stream().mapToLong(FaultEpisode::pauseMillis).sorted().toArray();
    return new PauseSummary(
        episodes.get(0).fault(),
        sorted.length,
        sorted[sorted.length / 2],
        sorted[sorted.length - 1],
        episodes.stream().mapToLong(FaultEpisode::errors).sum());
  }
}
