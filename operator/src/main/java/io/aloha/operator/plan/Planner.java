package io.aloha.operator.plan;

import io.aloha.crds.NodeSet;
import io.aloha.engine.membership.Topology;
import io.aloha.operator.desired.Parts;
import io.aloha.operator.desired.TaskParts;
import io.aloha.operator.observe.Observation;
import io.aloha.operator.observe.ObservedPod;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Turns an observation into the steps of one pass. A settled cluster gets none. */
public final class Planner {
  private static final Verdict APPLYING =
      Verdict.waiting("Applying", "the cluster's objects are being written");

  private final String defaultImage;

  public Planner(String defaultImage) {
    this.defaultImage = defaultImage;
  }

  public Plan plan(Observation seen) {
    Plan plan = Obstacles.find(seen).map(Plan::idle).orElseGet(() -> advance(seen));
    if (!seen.spec().paused) {
      return plan;
    }
    boolean ready = plan.verdict().ready();
    return Plan.idle(
        new Verdict(
            ready,
            false,
            "Paused",
            "spec.paused is set, so the operator changes nothing"
                + (ready
                    ? ""
                    : "; the cluster differs from its spec (" + plan.verdict().reason() + ")")));
  }

  private Plan advance(Observation seen) {
    Hibernation hibernation = new Hibernation(seen);
    Topology wanted = Roster.topology(seen, hibernation.checkpoint());
    Rollout rollout = new Rollout(seen, Completeness.gap(seen, wanted));
    Set<String> yielding = new TreeSet<>(Switchovers.requested(seen));
    if (!seen.spec().hibernate) {
      rollout.handover().ifPresent(yielding::add);
    }
    List<Step> steps = writes(seen, Roster.withYielding(wanted, yielding), hibernation);
    steps.addAll(Claims.ownership(seen));
    Plan next =
        afterWrites(
            seen,
            steps,
            seen.spec().hibernate
                ? Plan.idle(hibernation.verdict())
                : rollout.next().orElseGet(() -> finish(seen, wanted)));
    steps.addAll(roleLabels(seen));
    steps.addAll(Switchovers.ended(seen));
    steps.addAll(Claims.growth(seen));
    steps.addAll(Rebuilds.steps(seen));
    TaskParts tasks = new TaskParts(seen.cluster(), defaultImage);
    steps.addAll(new Restoration(seen).steps(tasks));
    steps.addAll(new Schedule(seen).steps(tasks));
    steps.addAll(Archiving.steps(seen, tasks, hibernation.hasBegun()));
    steps.addAll(next.steps());
    return new Plan(steps, next.verdict());
  }

  /**
   * Restarts wait for the writes, or a pod could come back from the old template. Addresses and
   * budgets change all through a wait, and do not hide what is awaited.
   */
  private static Plan afterWrites(Observation seen, List<Step> writes, Plan next) {
    boolean waiting = next.steps().isEmpty() && next.verdict().progressing();
    boolean stands =
        writes.stream()
            .allMatch(
                step ->
                    waiting
                        && step instanceof Step.Write write
                        && (write.object() instanceof ConfigMap
                            || write.object() instanceof PodDisruptionBudget));
    return stands && Revisions.areKnown(seen) ? next : Plan.idle(APPLYING);
  }

  /** What is left once every wanted node is up, in sync and on the current template. */
  private static Plan finish(Observation seen, Topology wanted) {
    Optional<Verdict> unfinished =
        new Restoration(seen)
            .verdict()
            .or(() -> Resharding.verdict(seen))
            .or(() -> Completeness.mismatch(seen, wanted))
            .or(() -> Switchovers.verdict(seen));
    if (unfinished.isPresent()) {
      return Plan.idle(unfinished.get());
    }
    List<Step> removals = Claims.surplus(seen);
    return new Plan(
        removals,
        removals.isEmpty()
            ? Verdict.READY
            : Verdict.waiting("ScalingDown", "deleting the volumes of removed replicas"));
  }

  private List<Step> writes(Observation seen, Topology topology, Hibernation hibernation) {
    Parts parts = new Parts(seen.cluster());
    ConfigMap document = parts.topology(topology);
    boolean announced = Drift.correction(seen, document).isEmpty();
    List<Step> steps = new ArrayList<>();
    if (!seen.hasPassword()) {
      steps.add(new Step.CreatePassword(seen.cluster()));
    }
    parts.fixed().forEach(object -> Drift.correction(seen, object).ifPresent(steps::add));
    Drift.correction(seen, document).ifPresent(steps::add);
    for (NodeSet set : seen.sets()) {
      int replicas = hibernation.stops(set) ? 0 : Scaling.replicas(seen, set, announced);
      correction(seen, parts.statefulSet(set, replicas, defaultImage)).ifPresent(steps::add);
      Drift.correction(seen, parts.budget(set, Budgets.minAvailable(seen, set)))
          .ifPresent(steps::add);
    }
    if (announced) {
      steps.addAll(Scaling.retirements(seen));
    }
    return steps;
  }

  private static Optional<Step> correction(Observation seen, StatefulSet wanted) {
    StatefulSet found = seen.part(StatefulSet.class, wanted.getMetadata().getName()).orElse(null);
    if (found != null && found.isMarkedForDeletion()) {
      return Optional.empty();
    }
    return found != null && Claims.templateDiffers(seen, found)
        ? Optional.of(new Step.Reissue(found))
        : Drift.correction(seen, wanted);
  }

  private static List<Step> roleLabels(Observation seen) {
    List<Step> steps = new ArrayList<>();
    for (ObservedPod pod : seen.pods()) {
      String role = seen.memberIn(pod).map(member -> member.role().label()).orElse(null);
      if (!Objects.equals(role, pod.role())) {
        steps.add(new Step.LabelRole(pod, role));
      }
    }
    return steps;
  }
}
