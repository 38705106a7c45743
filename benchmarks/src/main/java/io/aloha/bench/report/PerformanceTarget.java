package io.aloha.bench.report;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A bound on one of ALOHA's figures, or on its ratio to another figure.
 *
 * @param rival what it is shown beside
 * @param relative whether the bound is on the ratio to the rival
 * @param atLeast whether the bound is a lower one
 */
public record PerformanceTarget(
    String work,
    MedianLookup own,
    @Nullable Rival rival,
    boolean relative,
    boolean atLeast,
    double bound) {
  /** A figure to compare with, and whose it is. */
  public record Rival(String name, MedianLookup figure) {}

  /** Its row in the table, if ALOHA's figure has been measured. */
  Optional<List<String>> row(BenchResults results) {
    return own.in(results).map(value -> row(value, results));
  }

  private List<String> row(double value, BenchResults results) {
    Optional<Double> other = rival == null ? Optional.empty() : rival.figure().in(results);
    Optional<Double> ratio = other.map(theirs -> value / theirs);
    String beside =
        rival == null || other.isEmpty()
            ? ""
            : rival.name() + ": " + rival.figure().show(other.get());
    return List.of(
        work,
        own.show(value),
        beside,
        ratio.map(times -> NumberFormatting.of(times) + "×").orElse(""),
        (atLeast ? "≥ " : "≤ ") + (relative ? NumberFormatting.of(bound) + "×" : own.show(bound)),
        (relative ? ratio : Optional.of(value)).map(this::verdict).orElse("not compared"));
  }

  private String verdict(double judged) {
    return (atLeast ? judged >= bound : judged <= bound) ? "met" : "**missed**";
  }
}
