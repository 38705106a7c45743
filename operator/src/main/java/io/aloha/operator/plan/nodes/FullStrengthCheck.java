package io.aloha.operator.plan.nodes;

import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Topology;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.observe.ObservedPod;
import io.aloha.operator.plan.step.ClusterReadiness;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Tells whether a cluster is at full strength, which neither pods nor membership show alone. */
public final class FullStrengthCheck {
  private FullStrengthCheck() {}

  /** The first thing that is lacking; nothing if the cluster is at full strength. */
  public static Optional<ClusterReadiness> gap(ClusterObservation seen, Topology topology) {
    Optional<ClusterReadiness> dispute = ReplicaAgreement.readiness(seen);
    if (dispute.isPresent()) {
      return dispute;
    }
    List<String> wanted = seen.wanted();
    List<String> unready =
        wanted.stream()
            .filter(node -> seen.pod(node).filter(ObservedPod::ready).isEmpty())
            .toList();
    Membership membership = seen.membership();
    if (!unready.isEmpty()) {
      String absent =
          unready.stream()
              .filter(node -> seen.pod(node).isEmpty())
              .findFirst()
              .map(
                  node ->
                      "; "
                          + node
                          + " does not exist, and if that lasts, its StatefulSet's events say why")
              .orElse("");
      return Optional.of(
          ClusterReadiness.waiting(
              "AwaitingPods",
              "not ready: "
                  + some(unready)
                  + absent
                  + (membership == null ? "; " + seen.noMembership() : "")));
    }
    if (membership == null) {
      return awaitingMembership(seen.noMembership());
    }
    List<String> leaving =
        Stream.concat(
                membership.members().stream().map(Member::name),
                seen.pods().stream().map(ObservedPod::name))
            .filter(node -> !topology.wants(node))
            .distinct()
            .toList();
    if (!leaving.isEmpty()) {
      return Optional.of(
          ClusterReadiness.waiting("ScalingDown", "still leaving: " + some(leaving)));
    }
    List<String> outside =
        wanted.stream()
            .filter(
                node ->
                    seen.pod(node)
                        .flatMap(seen::memberIn)
                        .filter(member -> member.role().inSync())
                        .isEmpty())
            .toList();
    if (!outside.isEmpty()) {
      return awaitingMembership("not yet in sync: " + some(outside));
    }
    return Optional.empty();
  }

  /** Whatever else a cluster at full strength has yet to take from the topology. */
  public static Optional<ClusterReadiness> mismatch(ClusterObservation seen, Topology topology) {
    Membership membership = seen.membership();
    return membership != null && membership.matches(topology)
        ? Optional.empty()
        : awaitingMembership("the membership does not yet have the spec's settings");
  }

  private static Optional<ClusterReadiness> awaitingMembership(String message) {
    return Optional.of(ClusterReadiness.waiting("AwaitingMembership", message));
  }

  static String some(List<String> nodes) {
    int shown = Math.min(nodes.size(), 8);
    return String.join(", ", nodes.subList(0, shown))
        + (shown < nodes.size() ? " and " + (nodes.size() - shown) + " more" : "");
  }
}
