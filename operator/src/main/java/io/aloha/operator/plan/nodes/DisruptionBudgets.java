package io.aloha.operator.plan.nodes;

import io.aloha.cluster.membership.Component;
import io.aloha.crds.NodeSet;
import io.aloha.operator.observe.ClusterObservation;

/** Decides how many of a set's ready pods an eviction must leave. */
public final class DisruptionBudgets {
  private DisruptionBudgets() {}

  /**
   * All but one, and never no back end. Kubernetes counts ready pods, and a replica that has left
   * the in-sync set still looks ready for some seconds, so each of those raises the number.
   */
  public static int minAvailable(ClusterObservation seen, NodeSet set) {
    if (set.component() != Component.BACKEND) {
      return set.replicas() - 1;
    }
    long ready =
        seen.pods().stream()
            .filter(pod -> pod.ready() && pod.name().startsWith(set.name() + "-"))
            .count();
    int stale = seen.membership() == null ? 0 : Math.toIntExact(ready) - seen.working(set).size();
    return Math.max(1, set.replicas() - 1) + stale;
  }

  /** A partition's only replica can never be evicted. */
  static boolean allowsEvictions(NodeSet set) {
    return set.component() != Component.BACKEND || set.replicas() > 1;
  }
}
