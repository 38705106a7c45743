package io.aloha.bench.report;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * A median to look up in the results.
 *
 * @param ids the points; of several, the one with the highest median counts
 */
public record MedianLookup(List<String> ids, String name, String unit) {
  public static MedianLookup of(String id, String name, String unit) {
    return new MedianLookup(List.of(id), name, unit);
  }

  /** Empty unless all its points have been measured. */
  Optional<Double> in(BenchResults results) {
    List<Double> medians = ids.stream().flatMap(id -> results.median(id, name).stream()).toList();
    return medians.size() < ids.size()
        ? Optional.empty()
        : medians.stream().max(Comparator.naturalOrder());
  }

  String show(double value) {
    return NumberFormatting.of(value) + unit;
  }
}
