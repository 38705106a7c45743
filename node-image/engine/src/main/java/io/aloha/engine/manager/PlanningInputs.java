package io.aloha.engine.manager;

import io.aloha.engine.epoch.ReplicaComparison;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the primary epoch manager knows besides the heartbeats.
 *
 * @param suspects the members that do not acknowledge what it sends
 * @param chosen the replica that a person wants to keep, if any
 */
record PlanningInputs(
    List<String> suspects, ReplicaComparison.Findings findings, @Nullable String chosen) {
  static final PlanningInputs NONE =
      new PlanningInputs(List.of(), ReplicaComparison.Findings.NONE, null);
}
