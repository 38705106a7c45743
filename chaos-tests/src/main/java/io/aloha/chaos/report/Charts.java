package io.aloha.chaos.report;

import io.aloha.chaos.report.Chart.Point;
import io.aloha.chaos.workload.Operation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Turns a run's measurements into charts. */
final class Charts {
  private static final int MOST_POINTS = 900;
  private static final double SHORTEST_BUCKET_SECONDS = 0.5;

  /** A node without a sample for this long was not running. */
  private static final double ABSENCE_SECONDS = 45;

  private final double seconds;
  private final double bucketSeconds;
  private final List<List<Operation>> buckets = new ArrayList<>();

  Charts(List<Operation> operations, double seconds) {
    this.seconds = seconds;
    bucketSeconds = Math.max(SHORTEST_BUCKET_SECONDS, seconds / MOST_POINTS);
    while (buckets.size() < (int) (seconds / bucketSeconds)) {
      buckets.add(new ArrayList<>());
    }
    for (Operation operation : operations) {
      int bucket = (int) (operation.endedNanos() / 1e9 / bucketSeconds);
      if (bucket < buckets.size()) {
        buckets.get(bucket).add(operation);
      }
    }
  }

  Chart throughput() {
    return new Chart("requests a second", false, seconds)
        .line(
            "committed",
            points(all -> all.stream().filter(Operation::committed).count() / bucketSeconds))
        .line(
            "errors",
            points(all -> all.stream().filter(Operation::failed).count() / bucketSeconds));
  }

  Chart latency() {
    return new Chart("latency of committed requests, ms", true, seconds)
        .line("median", points(all -> latencyMillis(all, 0.5)))
        .line("slowest", points(all -> latencyMillis(all, 1)));
  }

  Chart usage(Gauge gauge, List<Sample> samples) {
    Chart chart = new Chart(gauge.label, false, seconds);
    for (String node :
        samples.stream().map(sample -> sample.usage().node()).distinct().sorted().toList()) {
      List<Point> points = new ArrayList<>();
      for (Sample sample : samples) {
        if (sample.usage().node().equals(node) && gauge.of(sample.usage()) > 0) {
          if (!points.isEmpty()
              && sample.seconds() - points.get(points.size() - 1).seconds() > ABSENCE_SECONDS) {
            points.add(new Point(sample.seconds(), Double.NaN));
          }
          points.add(new Point(sample.seconds(), gauge.of(sample.usage())));
        }
      }
      chart.line(node, points);
    }
    return chart;
  }

  private List<Point> points(ToDoubleFunction<List<Operation>> measure) {
    return IntStream.range(0, buckets.size())
        .mapToObj(i -> new Point((i + 0.5) * bucketSeconds, measure.applyAsDouble(buckets.get(i))))
        .toList();
  }

  private static double latencyMillis(List<Operation> operations, double quantile) {
    long[] sorted =
        operations.stream()
            .filter(Operation::committed)
            .mapToLong(operation -> operation.endedNanos() - operation.sentNanos())
            .sorted()
            .toArray();
    return sorted.length == 0 ? Double.NaN : sorted[(int) ((sorted.length - 1) * quantile)] / 1e6;
  }
}
