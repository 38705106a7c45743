package io.aloha.chaos.history;

import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Collectors;

/**
 * What the checker found.
 *
 * @param stalenessNanos Γ: the least time by which every transaction must be stretched, half at
 *     each end, to make the history strictly serializable. Empty if no stretch would do.
 */
public record CheckResult(List<Anomaly> anomalies, OptionalLong stalenessNanos) {
  private static final int SHOWN = 5;

  public CheckResult {
    anomalies = List.copyOf(anomalies);
  }

  public boolean strictlySerializable() {
    return anomalies.isEmpty() && stalenessNanos.equals(OptionalLong.of(0));
  }

  @Override
  public String toString() {
    String staleness =
        stalenessNanos.isPresent()
            ? ObservedTransaction.millis(stalenessNanos.getAsLong())
            : "unbounded";
    return anomalies.stream()
        .limit(SHOWN)
        .map(anomaly -> "\n" + anomaly)
        .collect(
            Collectors.joining("", anomalies.size() + " anomalies, staleness " + staleness, ""));
  }
}
