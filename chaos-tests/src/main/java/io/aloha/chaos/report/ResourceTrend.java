package io.aloha.chaos.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Whether one resource stayed level, shown by the node on which it rose most. Use goes up and down
 * with collections, checkpoints and restarts, so the usual late value is held against the early
 * peak.
 *
 * @param early the peak in the first half of the run
 * @param late the median in its last quarter
 */
public record ResourceTrend(
    String resource, String node, double early, double late, double slack, boolean level) {
  /** In a shorter run the JVMs are still warming up. */
  static final int LEAST_SECONDS = 600;

  /** A node that a reshard added just before half time has shown only its start. */
  private static final int LEAST_EARLY_SAMPLES = 12;

  /** One for each resource, or none if the run was too short to tell. */
  public static List<ResourceTrend> of(List<UsageSample> samples, double seconds) {
    List<ResourceTrend> levels = new ArrayList<>();
    if (seconds >= LEAST_SECONDS) {
      List<String> nodes =
          samples.stream().map(sample -> sample.usage().node()).distinct().toList();
      for (ResourceGauge gauge : ResourceGauge.values()) {
        nodes.stream()
            .flatMap(node -> of(gauge, node, samples, seconds).stream())
            .max(Comparator.comparingDouble(trend -> trend.late - trend.early))
            .ifPresent(levels::add);
      }
    }
    return levels;
  }

  private static Optional<ResourceTrend> of(
      ResourceGauge gauge, String node, List<UsageSample> samples, double seconds) {
    double[] early = sorted(gauge, node, samples, 0, seconds / 2);
    double[] late = sorted(gauge, node, samples, seconds * 3 / 4, seconds);
    if (early.length < LEAST_EARLY_SAMPLES || late.length == 0 || late[late.length - 1] == 0) {
      return Optional.empty();
    }
    double peak = early[early.length - 1];
    double median = late[late.length / 2];
    return Optional.of(
        new ResourceTrend(
            gauge.label, node, peak, median, gauge.slack, median <= peak + gauge.slack));
  }

  private static double[] sorted(
      ResourceGauge gauge, String node, List<UsageSample> samples, double from, double to) {
    return samples.stream()
        .filter(sample -> sample.usage().node().equals(node))
        .filter(sample -> sample.seconds() >= from && sample.seconds() <= to)
        .mapToDouble(sample -> gauge.of(sample.usage()))
        .sorted()
        .toArray();
  }
}
