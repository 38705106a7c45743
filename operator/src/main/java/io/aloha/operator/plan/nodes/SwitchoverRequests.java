package io.aloha.operator.plan.nodes;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Role;
import io.aloha.crds.PodAnnotations;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.observe.ObservedPod;
import io.aloha.operator.plan.step.ClusterReadiness;
import io.aloha.operator.plan.step.PlanStep;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Follows the requests for a switchover that users put on pods. */
public final class SwitchoverRequests {
  private SwitchoverRequests() {}

  /** The primaries that are asked to hand over. */
  public static List<String> requested(ClusterObservation seen) {
    return asked(seen).filter(pod -> canHandOver(seen, pod)).map(ObservedPod::name).toList();
  }

  /** Removes the requests that are done, or that never can be. */
  public static List<PlanStep> ended(ClusterObservation seen) {
    return asked(seen)
        .filter(pod -> !canHandOver(seen, pod))
        .<PlanStep>map(PlanStep.EndSwitchover::new)
        .toList();
  }

  public static Optional<ClusterReadiness> readiness(ClusterObservation seen) {
    return requested(seen).stream()
        .findFirst()
        .map(node -> ClusterReadiness.waiting("SwitchingOver", node + " is handing over"));
  }

  /** Whether the pod is the primary of a group that is meant to have a backup. */
  static boolean canHandOver(ClusterObservation seen, ObservedPod pod) {
    return seen.memberIn(pod).filter(member -> member.role() == Role.PRIMARY).isPresent()
        && seen.sets().stream()
            .anyMatch(
                set ->
                    set.component() != Component.FRONTEND
                        && set.replicas() > 1
                        && set.nodes().contains(pod.name()));
  }

  private static Stream<ObservedPod> asked(ClusterObservation seen) {
    return seen.pods().stream().filter(pod -> pod.requests().contains(PodAnnotations.SWITCHOVER));
  }
}
