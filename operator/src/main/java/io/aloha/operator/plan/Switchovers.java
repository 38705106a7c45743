package io.aloha.operator.plan;

import io.aloha.crds.PodRequests;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Role;
import io.aloha.operator.observe.Observation;
import io.aloha.operator.observe.ObservedPod;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Follows the requests for a switchover that users put on pods. */
final class Switchovers {
  private Switchovers() {}

  /** The primaries that are asked to hand over. */
  static List<String> requested(Observation seen) {
    return asked(seen).filter(pod -> canHandOver(seen, pod)).map(ObservedPod::name).toList();
  }

  /** Removes the requests that are done, or that never can be. */
  static List<Step> ended(Observation seen) {
    return asked(seen)
        .filter(pod -> !canHandOver(seen, pod))
        .<Step>map(Step.EndSwitchover::new)
        .toList();
  }

  static Optional<Verdict> verdict(Observation seen) {
    return requested(seen).stream()
        .findFirst()
        .map(node -> Verdict.waiting("SwitchingOver", node + " is handing over"));
  }

  /** Whether the pod is the primary of a group that is meant to have a backup. */
  static boolean canHandOver(Observation seen, ObservedPod pod) {
    return seen.memberIn(pod).filter(member -> member.role() == Role.PRIMARY).isPresent()
        && seen.sets().stream()
            .anyMatch(
                set ->
                    set.component() != Component.FRONTEND
                        && set.replicas() > 1
                        && set.nodes().contains(pod.name()));
  }

  private static Stream<ObservedPod> asked(Observation seen) {
    return seen.pods().stream().filter(pod -> pod.requests().contains(PodRequests.SWITCHOVER));
  }
}
