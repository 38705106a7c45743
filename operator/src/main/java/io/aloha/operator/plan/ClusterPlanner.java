package io.aloha.operator.plan;

import io.aloha.cluster.membership.Topology;
import io.aloha.crds.NodeSet;
import io.aloha.operator.desired.BackupTaskObjects;
import io.aloha.operator.desired.ClusterObjects;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.observe.ObservedPod;
import io.aloha.operator.plan.backup.ArchiverPlanner;
import io.aloha.operator.plan.backup.BackupSchedulePlanner;
import io.aloha.operator.plan.backup.RestoreJobPlanner;
import io.aloha.operator.plan.credentials.CredentialsPlanner;
import io.aloha.operator.plan.nodes.DisruptionBudgets;
import io.aloha.operator.plan.nodes.FullStrengthCheck;
import io.aloha.operator.plan.nodes.HibernationPlanner;
import io.aloha.operator.plan.nodes.LevelProgress;
import io.aloha.operator.plan.nodes.PodRebuildPlanner;
import io.aloha.operator.plan.nodes.PodRevisions;
import io.aloha.operator.plan.nodes.ReshardProgress;
import io.aloha.operator.plan.nodes.RolloutPlanner;
import io.aloha.operator.plan.nodes.ScaleDownPlanner;
import io.aloha.operator.plan.nodes.SwitchoverRequests;
import io.aloha.operator.plan.nodes.TopologyPlanner;
import io.aloha.operator.plan.nodes.VolumeClaimPlanner;
import io.aloha.operator.plan.step.ClusterPlan;
import io.aloha.operator.plan.step.ClusterReadiness;
import io.aloha.operator.plan.step.ObjectDrift;
import io.aloha.operator.plan.step.PlanStep;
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
public final class ClusterPlanner {
  private static final ClusterReadiness APPLYING =
      ClusterReadiness.waiting("Applying", "the cluster's objects are being written");

  private final String defaultImage;
  private final String operatorNamespace;

  public ClusterPlanner(String defaultImage, String operatorNamespace) {
    this.defaultImage = defaultImage;
    this.operatorNamespace = operatorNamespace;
  }

  /** How soon the credentials need another pass, if that is before the latest. */
  public static Duration nextPass(ClusterObservation seen, Duration latest) {
    return isPausedAndEmpty(seen) || BlockingProblems.find(seen).isPresent()
        ? latest
        : new CredentialsPlanner(seen).nextPass(latest);
  }

  public ClusterPlan plan(ClusterObservation seen) {
    Optional<ClusterReadiness> obstacle = BlockingProblems.find(seen);
    if (obstacle.isPresent()) {
      return unlessPaused(seen, ClusterPlan.idle(obstacle.get()));
    }
    CredentialsPlanner credentials = new CredentialsPlanner(seen);
    ClusterPlan plan = unlessPaused(seen, advance(seen, credentials));
    // A paused cluster serves, and would stop when its certificates expired.
    List<PlanStep> steps =
        new ArrayList<>(isPausedAndEmpty(seen) ? List.of() : credentials.steps());
    steps.addAll(plan.steps());
    return new ClusterPlan(steps, plan.readiness());
  }

  private static boolean isPausedAndEmpty(ClusterObservation seen) {
    return seen.spec().paused && seen.pods().isEmpty();
  }

  private static ClusterPlan unlessPaused(ClusterObservation seen, ClusterPlan plan) {
    if (!seen.spec().paused) {
      return plan;
    }
    boolean ready = plan.readiness().ready();
    return ClusterPlan.idle(
        new ClusterReadiness(
            ready,
            false,
            "Paused",
            "spec.paused is set, so the operator changes nothing"
                + (ready
                    ? ""
                    : "; the cluster differs from its spec (" + plan.readiness().reason() + ")")));
  }

  private ClusterPlan advance(ClusterObservation seen, CredentialsPlanner credentials) {
    HibernationPlanner hibernation = new HibernationPlanner(seen);
    Topology wanted = TopologyPlanner.topology(seen, hibernation.checkpoint());
    RolloutPlanner rollout = new RolloutPlanner(seen, FullStrengthCheck.gap(seen, wanted));
    Set<String> yielding = new TreeSet<>(SwitchoverRequests.requested(seen));
    if (!seen.spec().hibernate) {
      rollout.handover().ifPresent(yielding::add);
    }
    boolean mountable = credentials.areMountable();
    List<PlanStep> steps =
        writes(seen, TopologyPlanner.withYielding(wanted, yielding), hibernation, mountable);
    steps.addAll(VolumeClaimPlanner.ownership(seen));
    ClusterPlan next =
        !mountable
            ? ClusterPlan.idle(APPLYING)
            : afterWrites(
                seen,
                steps,
                seen.spec().hibernate
                    ? ClusterPlan.idle(hibernation.readiness())
                    : rollout.next().orElseGet(() -> finish(seen, wanted)));
    steps.addAll(roleLabels(seen));
    steps.addAll(SwitchoverRequests.ended(seen));
    steps.addAll(VolumeClaimPlanner.growth(seen));
    steps.addAll(PodRebuildPlanner.steps(seen));
    BackupTaskObjects tasks = new BackupTaskObjects(seen.cluster(), defaultImage);
    steps.addAll(new RestoreJobPlanner(seen).steps(tasks));
    steps.addAll(new BackupSchedulePlanner(seen).steps(tasks));
    if (mountable) {
      steps.addAll(ArchiverPlanner.steps(seen, tasks, hibernation.hasBegun()));
    }
    steps.addAll(next.steps());
    ClusterReadiness readiness = next.readiness();
    return new ClusterPlan(
        steps,
        readiness.ready() || !mountable ? credentials.problem().orElse(readiness) : readiness);
  }

  /**
   * Restarts wait for the writes, or a pod could come back from the old template. Addresses and
   * budgets change all through a wait, and do not hide what is awaited.
   */
  private static ClusterPlan afterWrites(
      ClusterObservation seen, List<PlanStep> writes, ClusterPlan next) {
    boolean waiting = next.steps().isEmpty() && next.readiness().progressing();
    boolean stands =
        writes.stream()
            .allMatch(
                step ->
                    waiting
                        && step instanceof PlanStep.Write write
                        && (write.object() instanceof ConfigMap
                            || write.object() instanceof PodDisruptionBudget));
    return stands && PodRevisions.areKnown(seen) ? next : ClusterPlan.idle(APPLYING);
  }

  /** What is left once every wanted node is up, in sync and on the current template. */
  private static ClusterPlan finish(ClusterObservation seen, Topology wanted) {
    Optional<ClusterReadiness> unfinished =
        new RestoreJobPlanner(seen)
            .readiness()
            .or(() -> ReshardProgress.readiness(seen))
            .or(() -> FullStrengthCheck.mismatch(seen, wanted))
            .or(() -> SwitchoverRequests.readiness(seen));
    if (unfinished.isPresent()) {
      return ClusterPlan.idle(unfinished.get());
    }
    List<PlanStep> removals = VolumeClaimPlanner.surplus(seen);
    return new ClusterPlan(
        removals,
        removals.isEmpty()
            ? LevelProgress.of(seen)
                .flatMap(LevelProgress::readiness)
                .orElse(ClusterReadiness.READY)
            : ClusterReadiness.waiting("ScalingDown", "deleting the volumes of removed replicas"));
  }

  /** A template is not written while its pods would wait for a Secret. */
  private List<PlanStep> writes(
      ClusterObservation seen,
      Topology topology,
      HibernationPlanner hibernation,
      boolean mountable) {
    ClusterObjects objects = new ClusterObjects(seen.cluster());
    ConfigMap document = objects.topology(topology);
    boolean announced = ObjectDrift.correction(seen, document).isEmpty();
    List<PlanStep> steps = new ArrayList<>();
    objects.fixed().forEach(object -> ObjectDrift.correction(seen, object).ifPresent(steps::add));
    ObjectDrift.correction(seen, document).ifPresent(steps::add);
    steps.addAll(NetworkAndMonitorPlanner.steps(seen, operatorNamespace));
    if (!mountable) {
      return steps;
    }
    for (NodeSet set : seen.sets()) {
      int replicas = hibernation.stops(set) ? 0 : ScaleDownPlanner.replicas(seen, set, announced);
      correction(seen, objects.statefulSet(set, replicas, defaultImage)).ifPresent(steps::add);
      ObjectDrift.correction(seen, objects.budget(set, DisruptionBudgets.minAvailable(seen, set)))
          .ifPresent(steps::add);
    }
    if (announced) {
      steps.addAll(ScaleDownPlanner.retirements(seen));
    }
    return steps;
  }

  private static Optional<PlanStep> correction(ClusterObservation seen, StatefulSet wanted) {
    StatefulSet found = seen.object(StatefulSet.class, wanted.getMetadata().getName()).orElse(null);
    if (found != null && found.isMarkedForDeletion()) {
      return Optional.empty();
    }
    return found != null && VolumeClaimPlanner.templateDiffers(seen, found)
        ? Optional.of(new PlanStep.RecreateStatefulSet(found))
        : ObjectDrift.correction(seen, wanted);
  }

  private static List<PlanStep> roleLabels(ClusterObservation seen) {
    List<PlanStep> steps = new ArrayList<>();
    for (ObservedPod pod : seen.pods()) {
      String role = seen.memberIn(pod).map(member -> member.role().label()).orElse(null);
      if (!Objects.equals(role, pod.role())) {
        steps.add(new PlanStep.LabelRole(pod, role));
      }
    }
    return steps;
  }
}
