package io.aloha.operator.plan.nodes;

import io.aloha.crds.NodeSet;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.observe.ObservedPod;
import io.aloha.operator.plan.step.PlanStep;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import java.util.List;
import java.util.stream.Stream;

/** Keeps a pod that the spec no longer wants until its node has left the membership. */
public final class ScaleDownPlanner {
  private ScaleDownPlanner() {}

  /**
   * How many pods a set should have now.
   *
   * @param announced whether the topology was up to date before the membership was read
   */
  public static int replicas(ClusterObservation seen, NodeSet set, boolean announced) {
    int listed = TopologyPlanner.indexes(seen, set).last() + 1;
    int replicas =
        seen.object(StatefulSet.class, set.name())
            .map(found -> found.getSpec().getReplicas())
            // A set that is being recreated has left its pods behind.
            .orElseGet(
                () ->
                    seen.pods().stream()
                        .filter(pod -> pod.name().startsWith(set.name() + "-"))
                        .mapToInt(pod -> TopologyPlanner.index(pod.name()) + 1)
                        .max()
                        .orElse(0));
    while (announced && replicas > listed && !needed(seen, set.node(replicas - 1))) {
      replicas--;
    }
    return Math.max(replicas, listed);
  }

  /** Removes the pods of drained partitions. Their claims stay until the cluster is complete. */
  public static List<PlanStep> retirements(ClusterObservation seen) {
    List<String> wanted = seen.sets().stream().map(NodeSet::name).toList();
    return Stream.<HasMetadata>concat(
            seen.objects(StatefulSet.class).stream(),
            seen.objects(PodDisruptionBudget.class).stream())
        .filter(
            object ->
                !object.isMarkedForDeletion() && !wanted.contains(object.getMetadata().getName()))
        .filter(
            object ->
                seen.pods().stream()
                    .noneMatch(
                        pod ->
                            pod.name().startsWith(object.getMetadata().getName() + "-")
                                && needed(seen, pod.name())))
        .<PlanStep>map(object -> new PlanStep.Remove(object, "its partition holds no slots"))
        .toList();
  }

  /** Without the document, a ready pod is taken at its word that it is a member. */
  private static boolean needed(ClusterObservation seen, String node) {
    return seen.membership() == null
        ? seen.pod(node).filter(ObservedPod::ready).isPresent()
        : seen.member(node).isPresent();
  }
}
