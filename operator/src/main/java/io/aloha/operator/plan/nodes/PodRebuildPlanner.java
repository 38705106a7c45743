package io.aloha.operator.plan.nodes;

import io.aloha.cluster.membership.Component;
import io.aloha.crds.NodeSet;
import io.aloha.crds.SpecUnits;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.observe.ObservedClaim;
import io.aloha.operator.observe.ObservedHosts;
import io.aloha.operator.observe.ObservedPod;
import io.aloha.operator.plan.step.PlanStep;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Makes a pod anew elsewhere when its node or its volume stays out of reach. Kubernetes never does
 * that for a StatefulSet.
 */
public final class PodRebuildPlanner {
  private final ClusterObservation seen;
  private final ObservedHosts hosts;
  private final String rebuildAfter;

  private PodRebuildPlanner(ClusterObservation seen, ObservedHosts hosts) {
    this.seen = seen;
    this.hosts = hosts;
    this.rebuildAfter = seen.spec().backends.rebuildAfter;
  }

  public static List<PlanStep> steps(ClusterObservation seen) {
    ObservedHosts hosts = seen.hosts();
    if (hosts == null) {
      return List.of();
    }
    PodRebuildPlanner rebuilds = new PodRebuildPlanner(seen, hosts);
    List<PlanStep> steps = new ArrayList<>();
    for (NodeSet set : seen.sets()) {
      for (ObservedPod pod : seen.pods()) {
        if (pod.name().startsWith(set.name() + "-") && !pod.ready() && rebuilds.isSpare(set, pod)) {
          steps.addAll(rebuilds.rebuild(set, pod));
        }
      }
    }
    return steps;
  }

  /** A back end is spare only once the cluster has gone on without it, and a peer is working. */
  private boolean isSpare(NodeSet set, ObservedPod pod) {
    return set.component() != Component.BACKEND
        || (!seen.working(set).isEmpty()
            && seen.member(pod.name()).filter(member -> member.role().inSync()).isEmpty());
  }

  private List<PlanStep> rebuild(NodeSet set, ObservedPod pod) {
    Optional<ObservedClaim> unreachable =
        seen.claims().stream()
            .filter(
                claim ->
                    claim.node().equals(pod.name())
                        && !claim.isBeingDeleted()
                        && hosts.cannotReach(claim))
            .findFirst();
    Optional<String> cause =
        pod.host() == null
            ? unreachable.flatMap(claim -> unschedulable(set, pod))
            : lost(pod, pod.host());
    if (cause.isEmpty()) {
      return List.of();
    }
    // A disputed volume may hold the only correct copy. Its pod may move, but only along with it.
    if (unreachable.isPresent() && ReplicaAgreement.isDisputed(seen, pod.name())) {
      return List.of();
    }
    List<PlanStep> steps = new ArrayList<>();
    unreachable.ifPresent(claim -> steps.add(new PlanStep.Remove(claim.object(), cause.get())));
    steps.add(
        new PlanStep.Restart(
            pod,
            PlanStep.Manner.FORCE,
            cause.get() + (unreachable.isPresent() ? "; it is rebuilt on a new volume" : "")));
    return steps;
  }

  private Optional<String> lost(ObservedPod pod, String host) {
    return hosts
        .lostSince(host)
        .filter(since -> isLongAgo(since) && isLongAgo(pod.since()))
        .map(since -> "its node " + host + " has not answered for " + rebuildAfter);
  }

  /** The budget keeps a peer on a node that is being drained until this replica is back. */
  private Optional<String> unschedulable(NodeSet set, ObservedPod pod) {
    if (pod.trouble() == null) {
      return Optional.empty();
    }
    return isLongAgo(pod.since())
        ? Optional.of("its volume has been out of reach for " + rebuildAfter)
        : seen.working(set).stream()
            .filter(peer -> peer.host() != null && hosts.isCordoned(peer.host()))
            .findFirst()
            .map(
                peer ->
                    "its volume is out of reach, and "
                        + peer.name()
                        + " cannot leave its cordoned node without it");
  }

  private boolean isLongAgo(Instant time) {
    return !time.plusMillis(SpecUnits.millis(rebuildAfter)).isAfter(seen.now());
  }
}
