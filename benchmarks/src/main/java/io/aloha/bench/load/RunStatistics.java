package io.aloha.bench.load;

import java.util.LinkedHashMap;
import java.util.Map;
import org.HdrHistogram.Histogram;

/**
 * What a generator saw in one run.
 *
 * @param figures latencies in milliseconds, under names such as {@code p99}, and {@code retries}
 *     for each transaction
 */
public record RunStatistics(long transactions, double seconds, Map<String, Double> figures) {
  static Histogram histogram() {
    return new Histogram(3);
  }

  static RunStatistics of(long transactions, long retries, long nanos, Histogram latencyNanos) {
    Map<String, Double> figures = new LinkedHashMap<>();
    figures.put("p50", latencyNanos.getValueAtPercentile(50) / 1e6);
    figures.put("p95", latencyNanos.getValueAtPercentile(95) / 1e6);
    figures.put("p99", latencyNanos.getValueAtPercentile(99) / 1e6);
    figures.put("p99.9", latencyNanos.getValueAtPercentile(99.9) / 1e6);
    figures.put("max", latencyNanos.getMaxValue() / 1e6);
    figures.put("retries", (double) retries / Math.max(1, transactions));
    return new RunStatistics(transactions, nanos / 1e9, figures);
  }
}
