package io.aloha.operator.plan;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Role;
import io.aloha.crds.AlohaClusterStatus;
import io.aloha.crds.AlohaClusterStatus.MemberStatus;
import io.aloha.crds.NodeSet;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.plan.backup.ArchiverPlanner;
import io.aloha.operator.plan.backup.BackupSchedulePlanner;
import io.aloha.operator.plan.backup.RestoreJobPlanner;
import io.aloha.operator.plan.credentials.CredentialsPlanner;
import io.aloha.operator.plan.nodes.AvailabilityCheck;
import io.aloha.operator.plan.nodes.LevelProgress;
import io.aloha.operator.plan.nodes.PodRevisions;
import io.aloha.operator.plan.nodes.ReplicaAgreement;
import io.aloha.operator.plan.nodes.ReshardProgress;
import io.aloha.operator.plan.step.ClusterReadiness;
import io.aloha.operator.plan.step.ConditionValue;
import io.fabric8.kubernetes.api.model.Condition;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Builds a cluster's status. It changes only when the cluster does. */
public final class ClusterStatusBuilder {
  private ClusterStatusBuilder() {}

  public static AlohaClusterStatus of(ClusterObservation seen, ClusterReadiness readiness) {
    Membership membership = seen.membership();
    List<String> wanted = seen.wanted();
    long ready =
        seen.pods().stream().filter(pod -> pod.ready() && wanted.contains(pod.name())).count();
    PodRevisions revisions = PodRevisions.of(seen);
    BackupSchedulePlanner schedule = new BackupSchedulePlanner(seen);
    List<ConditionValue> conditions = new ArrayList<>();
    conditions.add(
        new ConditionValue("Ready", readiness.ready(), readiness.reason(), readiness.message()));
    conditions.add(AvailabilityCheck.condition(seen));
    conditions.add(
        new ConditionValue(
            "Progressing", readiness.progressing(), readiness.reason(), readiness.message()));
    conditions.add(degradation(seen));
    ReplicaAgreement.condition(seen).ifPresent(conditions::add);
    CredentialsPlanner credentials = new CredentialsPlanner(seen);
    conditions.add(credentials.condition());
    NetworkAndMonitorPlanner.condition(seen).ifPresent(conditions::add);
    ReshardProgress.refusal(seen)
        .ifPresent(
            why -> conditions.add(new ConditionValue("ReshardRefused", true, "NoRoom", why)));
    new RestoreJobPlanner(seen).condition().ifPresent(conditions::add);
    schedule.condition().ifPresent(conditions::add);
    ArchiverPlanner.condition(seen).ifPresent(conditions::add);
    List<Condition> before = seen.status().map(AlohaClusterStatus::conditions).orElse(List.of());
    return new AlohaClusterStatus(
        seen.cluster().getMetadata().getGeneration(),
        conditions.stream()
            .map(condition -> condition.asCondition(seen.cluster(), before, seen.now()))
            .toList(),
        ready + "/" + wanted.size(),
        membership == null ? 0 : membership.version(),
        membership == null ? null : membership.cause(),
        membership == null ? List.of() : members(membership),
        seen.sets().stream().map(set -> group(seen, set)).toList(),
        LevelProgress.of(seen).map(LevelProgress::status).orElse(null),
        revisions.outdated().isEmpty()
            ? null
            : new AlohaClusterStatus.RolloutStatus(revisions.current().size(), wanted.size()),
        ReshardProgress.progress(seen).orElse(null),
        schedule.lastSuccess().map(Instant::toString).orElse(null),
        schedule.lastStart().map(Instant::toString).orElse(null),
        credentials.expiry().map(Instant::toString).orElse(null));
  }

  public static List<MemberStatus> members(Membership membership) {
    return membership.members().stream().map(member -> member(membership, member)).toList();
  }

  private static ConditionValue degradation(ClusterObservation seen) {
    if (seen.membership() == null || seen.spec().hibernate) {
      return new ConditionValue(
          "Degraded", false, "NotRunning", "the cluster has not formed, or is hibernating");
    }
    List<String> weak =
        seen.sets().stream()
            .map(set -> group(seen, set))
            .filter(group -> group.inSync() < group.replicas())
            .map(
                group ->
                    "%s has %d of %d".formatted(group.name(), group.inSync(), group.replicas()))
            .toList();
    return weak.isEmpty()
        ? new ConditionValue(
            "Degraded", false, "FullStrength", "every group has all its members in sync")
        : new ConditionValue(
            "Degraded", true, "MembersMissing", "in sync: " + String.join(", ", weak));
  }

  private static AlohaClusterStatus.GroupStatus group(ClusterObservation seen, NodeSet set) {
    return new AlohaClusterStatus.GroupStatus(
        set.name(),
        seen.members(set).stream()
            .filter(
                member -> member.role() == Role.PRIMARY && member.component() != Component.FRONTEND)
            .map(Member::name)
            .findFirst()
            .orElse(null),
        seen.working(set).size(),
        set.replicas());
  }

  private static MemberStatus member(Membership membership, Member member) {
    return new MemberStatus(
        member.name(),
        member.component().label(),
        member.component() == Component.BACKEND ? member.partition() : null,
        member.role().label(),
        member.component() == Component.FRONTEND
            ? membership.backupOf(member).map(Member::name).orElse(null)
            : null);
  }
}
