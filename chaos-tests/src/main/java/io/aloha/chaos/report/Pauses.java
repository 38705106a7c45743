package io.aloha.chaos.report;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.List;
import java.util.Locale;
import java.util.TreeMap;

/** The pauses of all episodes of one fault. The median of an even number is the higher one. */
public record Pauses(String fault, int times, long medianMillis, long worstMillis, long errors) {
  static List<Pauses> of(List<Episode> episodes) {
    return episodes.stream()
        .collect(groupingBy(Episode::fault, TreeMap::new, toList()))
        .values()
        .stream()
        .map(Pauses::ofOneFault)
        .toList();
  }

  /** In Markdown, and padded so that it also reads well on a terminal. */
  public static String table(List<Pauses> rows) {
    String form = "| %-32s | %5s | %10s | %9s | %6s |%n";
    StringBuilder table =
        new StringBuilder(form.formatted("Fault", "Times", "Median, ms", "Worst, ms", "Errors"));
    table.append(form.formatted("---", "---:", "---:", "---:", "---:"));
    for (Pauses row : rows) {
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

  private static Pauses ofOneFault(List<Episode> episodes) {
    long[] sorted = episodes.stream().mapToLong(Episode::pauseMillis).sorted().toArray();
    return new Pauses(
        episodes.get(0).fault(),
        sorted.length,
        sorted[sorted.length / 2],
        sorted[sorted.length - 1],
        episodes.stream().mapToLong(Episode::errors).sum());
  }
}
