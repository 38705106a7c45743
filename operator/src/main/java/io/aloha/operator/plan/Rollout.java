package io.aloha.operator.plan;

import io.aloha.crds.NodeSet;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Role;
import io.aloha.operator.observe.Observation;
import io.aloha.operator.observe.ObservedPod;
import io.aloha.operator.observe.ObservedPod.Phase;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Chooses the one pod to restart next, if any, among those made from an old template. */
final class Rollout {
  /** A running pod that is unready for less than this may only be sitting out a failover. */
  private static final Duration BROKEN_AFTER = Duration.ofMinutes(1);

  /** After this, an unready pod is reported although Kubernetes names no trouble. */
  private static final Duration STUCK_AFTER = Duration.ofMinutes(10);

  private final Observation seen;
  private final Optional<Verdict> gap;
  private final List<ObservedPod> outdated = new ArrayList<>();
  private final List<ObservedPod> current = new ArrayList<>();

  /** The gap is what keeps the cluster from being complete. */
  Rollout(Observation seen, Optional<Verdict> gap) {
    this.seen = seen;
    this.gap = gap;
    for (NodeSet set : seen.sets()) {
      String revision =
          seen.part(StatefulSet.class, set.name()).orElseThrow().getStatus().getUpdateRevision();
      for (String node : set.nodes()) {
        seen.pod(node)
            .filter(pod -> pod.phase() != Phase.TERMINATING)
            .ifPresent(pod -> (pod.revision().equals(revision) ? current : outdated).add(pod));
      }
    }
  }

  /** Whether Kubernetes has made a revision of each StatefulSet's newest template. */
  static boolean templatesAreKnown(Observation seen) {
    return seen.sets().stream()
        .allMatch(
            set ->
                seen.part(StatefulSet.class, set.name())
                    .filter(
                        found ->
                            found.getStatus() != null
                                && found
                                    .getMetadata()
                                    .getGeneration()
                                    .equals(found.getStatus().getObservedGeneration()))
                    .isPresent());
  }

  Plan next() {
    Optional<ObservedPod> broken =
        outdated.stream().filter(this::isBroken).min(Comparator.comparing(ObservedPod::phase));
    if (broken.isPresent() && lastRestartCameUp()) {
      return restart(broken.get(), "it is outdated and not working");
    }
    if (gap.isEmpty() && !outdated.isEmpty()) {
      return restart(
          outdated.stream().min(Comparator.comparing(this::disruption)).orElseThrow(),
          "its template changed");
    }
    return new Plan(List.of(), gap.map(this::explain).orElse(Verdict.READY));
  }

  private boolean isBroken(ObservedPod pod) {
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

  private Plan restart(ObservedPod pod, String cause) {
    return new Plan(
        List.of(new Step.Restart(pod, cause)),
        rolling("restarting " + pod.name() + ", as " + cause));
  }

  private Verdict explain(Verdict lacking) {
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
      return stuck.map(message -> Verdict.blocked("PodStuck", message)).orElse(lacking);
    }
    return stuck
        .map(message -> Verdict.blocked("RolloutHalted", message))
        .orElseGet(() -> rolling(lacking.message()));
  }

  private Verdict rolling(String detail) {
    return Verdict.waiting("RollingOut", "outdated pods: " + outdated.size() + "; " + detail);
  }
}
