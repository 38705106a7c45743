package io.aloha.chaos.report;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.List;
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
