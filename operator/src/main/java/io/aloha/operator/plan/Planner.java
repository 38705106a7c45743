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
import java.time.Duration;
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
  private final String operatorNamespace;

  public Planner(String defaultImage, String operatorNamespace) {
    this.defaultImage = defaultImage;
    this.operatorNamespace = operatorNamespace;
  }

  /** How soon the credentials need another pass, if that is before the latest. */
  public static Duration nextPass(Observation seen, Duration latest) {
    return isPausedAndEmpty(seen) || Obstacles.find(seen).isPresent()
        ? latest
        : new Credentials(seen).nextPass(latest);
  }

  public Plan plan(Observation seen) {
    Optional<Verdict> obstacle = Obstacles.find(seen);
    if (obstacle.isPresent()) {
      return unlessPaused(seen, Plan.idle(obstacle.get()));
    }
    Credentials credentials = new Credentials(seen);
    Plan plan = unlessPaused(seen, advance(seen, credentials));
    // A paused cluster serves, and would stop when its certificates expired.
    List<Step> steps = new ArrayList<>(isPausedAndEmpty(seen) ? List.of() : credentials.steps());
    steps.addAll(plan.steps());
    return new Plan(steps, plan.verdict());
  }

  private static boolean isPausedAndEmpty(Observation seen) {
    return seen.spec().paused && seen.pods().isEmpty();
  }

  private static Plan unlessPaused(Observation seen, Plan plan) {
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

  private Plan advance(Observation seen, Credentials credentials) {
    Hibernation hibernation = new Hibernation(seen);
    Topology wanted = Roster.topology(seen, hibernation.checkpoint());
    Rollout rollout = new Rollout(seen, Completeness.gap(seen, wanted));
    Set<String> yielding = new TreeSet<>(Switchovers.requested(seen));
    if (!seen.spec().hibernate) {
      rollout.handover().ifPresent(yielding::add);
    }
    boolean mountable = credentials.areMountable();
    List<Step> steps = writes(seen, Roster.withYielding(wanted, yielding), hibernation, mountable);
    steps.addAll(Claims.ownership(seen));
    Plan next =
        !mountable
            ? Plan.idle(APPLYING)
            : afterWrites(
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
    if (mountable) {
      steps.addAll(Archiving.steps(seen, tasks, hibernation.hasBegun()));
    }
    steps.addAll(next.steps());
    Verdict verdict = next.verdict();
    return new Plan(
        steps, verdict.ready() || !mountable ? credentials.problem().orElse(verdict) : verdict);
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

  /** A template is not written while its pods would wait for a Secret. */
  private List<Step> writes(
      Observation seen, Topology topology, Hibernation hibernation, boolean mountable) {
    Parts parts = new Parts(seen.cluster());
    ConfigMap document = parts.topology(topology);
    boolean announced = Drift.correction(seen, document).isEmpty();
    List<Step> steps = new ArrayList<>();
    parts.fixed().forEach(object -> Drift.correction(seen, object).ifPresent(steps::add));
    Drift.correction(seen, document).ifPresent(steps::add);
    steps.addAll(Exposure.steps(seen, operatorNamespace));
    if (!mountable) {
      return steps;
    }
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
