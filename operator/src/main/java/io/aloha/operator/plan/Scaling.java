package io.aloha.operator.plan;

import io.aloha.crds.NodeSet;
import io.aloha.operator.observe.Observation;
import io.aloha.operator.observe.ObservedPod;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;

/** Keeps a pod that the spec no longer wants until its node has left the membership. */
final class Scaling {
  private Scaling() {}

  /**
   * How many pods a set should have now.
   *
   * @param announced whether the topology was up to date before the membership was read
   */
  static int replicas(Observation seen, NodeSet set, boolean announced) {
    int replicas =
        seen.part(StatefulSet.class, set.name())
            .map(found -> found.getSpec().getReplicas())
            .orElse(0);
    while (announced && replicas > set.replicas() && !needed(seen, set.node(replicas - 1))) {
      replicas--;
    }
    return Math.max(replicas, set.replicas());
  }

  /** Without the document, a ready pod is taken at its word that it is a member. */
  private static boolean needed(Observation seen, String node) {
    return seen.membership() == null
        ? seen.pod(node).filter(ObservedPod::ready).isPresent()
        : seen.member(node).isPresent();
  }
}
