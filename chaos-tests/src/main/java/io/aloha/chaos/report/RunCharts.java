package io.aloha.chaos.report;

import io.aloha.chaos.report.TimeSeriesChart.Point;
import io.aloha.chaos.workload.RecordedRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Turns a run's measurements into charts. */
final class RunCharts {
  private static final int MOST_POINTS = 900;
  private static final double SHORTEST_BUCKET_SECONDS = 0.5;

  /** A node without a sample for this long was not running. */
  private static final double ABSENCE_SECONDS = 45;

  private final double seconds;
  private final double bucketSeconds;
  private final List<List<RecordedRequest>> buckets = new ArrayList<>();

  RunCharts(List<RecordedRequest> operations, double seconds) {
    this.seconds = seconds;
    bucketSeconds = Math.max(SHORTEST_BUCKET_SECONDS, seconds / MOST_POINTS);
    while (buckets.size() < (int) (seconds / bucketSeconds)) {
      buckets.add(new ArrayList<>());
    }
    for (RecordedRequest operation : operations) {
      int bucket = (int) (operation.endedNanos() / 1e9 / bucketSeconds);
      if (bucket < buckets.size()) {
        buckets.get(bucket).add(operation);
      }
    }
  }

  TimeSeriesChart throughput() {
    return new TimeSeriesChart("requests a second", false, seconds)
        .line(
            "committed",
            points(all -> all.stream().filter(RecordedRequest::committed).count() / bucketSeconds))
        .line(
            "errors",
            points(all -> all.stream().filter(RecordedRequest::failed).count() / bucketSeconds));
  }

  TimeSeriesChart latency() {
    return new TimeSeriesChart("latency of committed requests, ms", true, seconds)
        .line("median", points(all -> latencyMillis(all, 0.5)))
        .line("slowest", points(all -> latencyMillis(all, 1)));
  }

  TimeSeriesChart usage(ResourceGauge gauge, List<UsageSample> samples) {
    TimeSeriesChart chart = new TimeSeriesChart(gauge.label, false, seconds);
    for (String node :
        samples.stream().map(sample -> sample.usage().node()).distinct().sorted().toList()) {
      List<Point> points = new ArrayList<>();
      for (UsageSample sample : samples) {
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

  private List<Point> points(ToDoubleFunction<List<RecordedRequest>> measure) {
    return IntStream.range(0, buckets.size())
        .mapToObj(i -> new Point((i + 0.5) * bucketSeconds, measure.applyAsDouble(buckets.get(i))))
        .toList();
  }

  private static double latencyMillis(List<RecordedRequest> operations, double quantile) {
    long[] sorted =
        operations.stream()
            .filter(RecordedRequest::committed)
            .mapToLong(operation -> operation.endedNanos() - operation.sentNanos())
            .sorted()
            .toArray();
    return sorted.length == 0 ? Double.NaN : sorted[(int) ((sorted.length - 1) * quantile)] / 1e6;
  }
}
