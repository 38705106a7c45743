package io.aloha.operator.plan.nodes;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Role;
import io.aloha.crds.PodAnnotations;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.observe.ObservedPod;
import io.aloha.operator.observe.ObservedPod.Phase;
import io.aloha.operator.plan.step.ClusterPlan;
import io.aloha.operator.plan.step.ClusterReadiness;
import io.aloha.operator.plan.step.PlanStep;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Chooses the one pod to restart next, if any, among those that are outdated or asked to. */
public final class RolloutPlanner {
  /** A running pod that is unready for less than this may only be sitting out a failover. */
  private static final Duration BROKEN_AFTER = Duration.ofMinutes(1);

  /** After this, an unready pod is reported although Kubernetes names no trouble. */
  private static final Duration STUCK_AFTER = Duration.ofMinutes(10);

  private final ClusterObservation seen;
  private final Optional<ClusterReadiness> gap;
  private final List<ObservedPod> outdated;
  private final List<ObservedPod> current;

  /** The gap is what keeps the cluster from full strength. */
  public RolloutPlanner(ClusterObservation seen, Optional<ClusterReadiness> gap) {
    this.seen = seen;
    this.gap = gap;
    PodRevisions revisions = PodRevisions.of(seen);
    this.outdated = revisions.outdated();
    this.current = revisions.current();
  }

  /** The primary whose turn it is, and which must hand over first. */
  public Optional<String> handover() {
    return nextInTurn()
        .filter(pod -> SwitchoverRequests.canHandOver(seen, pod))
        .map(ObservedPod::name);
  }

  /** Gives nothing if there is no pod to wait for, and none that could be restarted now. */
  public Optional<ClusterPlan> next() {
    Optional<ObservedPod> broken =
        outdated.stream().filter(this::isBroken).min(Comparator.comparing(ObservedPod::phase));
    // No rollout can keep such a cluster whole, so waiting for full strength would never end.
    Optional<ObservedPod> plain = outdated.stream().filter(ObservedPod::plain).findFirst();
    if (broken.isEmpty() && plain.isPresent() && lastRestartCameUp()) {
      return Optional.of(restart(plain.get(), PlanStep.Manner.DELETE, "it does not use TLS"));
    }
    if (broken.isPresent() && lastRestartCameUp()) {
      return Optional.of(
          restart(
              broken.get(),
              PlanStep.Manner.DELETE,
              cause(broken.get()) + " and it is not working"));
    }
    return handover()
        .map(primary -> ClusterPlan.idle(rolling(primary + " is handing over")))
        .or(() -> nextInTurn().map(pod -> restart(pod, manner(pod), cause(pod))))
        .or(() -> gap.map(this::explain).map(ClusterPlan::idle));
  }

  /** Restarts wait for a reshard, which each would set back. */
  private Optional<ObservedPod> nextInTurn() {
    return gap.isEmpty()
            && outdated.stream().noneMatch(ObservedPod::plain)
            && !ReshardProgress.isUnderWay(seen)
        ? outdated.stream().min(Comparator.comparing(this::disruption))
        : Optional.empty();
  }

  private PlanStep.Manner manner(ObservedPod pod) {
    return seen.sets().stream()
            .filter(set -> set.nodes().contains(pod.name()))
            .allMatch(DisruptionBudgets::allowsEvictions)
        ? PlanStep.Manner.EVICT
        : PlanStep.Manner.DELETE;
  }

  private static String cause(ObservedPod pod) {
    return pod.requests().contains(PodAnnotations.RESTART)
        ? "a restart was requested"
        : "its template changed";
  }

  private boolean isBroken(ObservedPod pod) {
    // A disputed replica is unready by design. A restart would compute its data again from the log.
    if (ReplicaAgreement.isDisputed(seen, pod.name()) && pod.phase() != Phase.STARTING) {
      return pod.requests().contains(PodAnnotations.RESTART);
    }
    return pod.phase() == Phase.STARTING
        || (!pod.ready() && pod.unchangedFor(BROKEN_AFTER, seen.now()));
  }

  /** Readiness is too much to ask here: it may take the very pods that are still broken. */
  private boolean lastRestartCameUp() {
    return outdated.size() + current.size() == seen.wanted().size()
        && current.stream().noneMatch(pod -> pod.phase() == Phase.STARTING);
  }

  /** Backups go first, then the front ends, whose clients must reconnect, then the primaries. */
  private int disruption(ObservedPod pod) {
    Member member = seen.member(pod.name()).orElseThrow();
    if (member.role() != Role.PRIMARY) {
      return 0;
    }
    return member.component() == Component.FRONTEND ? 1 : 2;
  }

  private ClusterPlan restart(ObservedPod pod, PlanStep.Manner manner, String cause) {
    return new ClusterPlan(
        List.of(new PlanStep.Restart(pod, manner, cause)),
        rolling("restarting " + pod.name() + ", as " + cause));
  }

  private ClusterReadiness explain(ClusterReadiness lacking) {
    if (!lacking.progressing()) {
      return lacking;
    }
    Optional<String> stuck =
        Stream.concat(current.stream(), outdated.stream())
            .filter(
                pod ->
                    !pod.ready()
                        && (pod.trouble() != null || pod.unchangedFor(STUCK_AFTER, seen.now())))
            .min(Comparator.comparing(pod -> pod.trouble() == null))
            .map(
                pod ->
                    "pod "
                        + pod.name()
                        + " does not come up: "
                        + Objects.requireNonNullElse(
                            pod.trouble(),
                            "it has been unready since "
                                + pod.since()
                                + "; see its log and events"));
    if (outdated.isEmpty()) {
      return stuck.map(message -> ClusterReadiness.blocked("PodStuck", message)).orElse(lacking);
    }
    return stuck
        .map(message -> ClusterReadiness.blocked("RolloutHalted", message))
        .orElseGet(() -> rolling(lacking.message()));
  }

  private ClusterReadiness rolling(String detail) {
    return ClusterReadiness.waiting(
        "RollingOut", "outdated pods: " + outdated.size() + "; " + detail);
  }
}
