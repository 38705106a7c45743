package io.aloha.operator.plan;

import io.aloha.crds.AlohaClusterStatus;
import io.aloha.crds.AlohaClusterStatus.MemberStatus;
import io.aloha.crds.NodeSet;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.aloha.engine.membership.Role;
import io.aloha.operator.observe.Observation;
import io.fabric8.kubernetes.api.model.Condition;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Builds a cluster's status. It changes only when the cluster does. */
public final class Statuses {
  private Statuses() {}

  public static AlohaClusterStatus of(Observation seen, Verdict verdict) {
    Membership membership = seen.membership();
    List<String> wanted = seen.wanted();
    long ready =
        seen.pods().stream().filter(pod -> pod.ready() && wanted.contains(pod.name())).count();
    Revisions revisions = Revisions.of(seen);
    Schedule schedule = new Schedule(seen);
    List<Finding> findings = new ArrayList<>();
    findings.add(new Finding("Ready", verdict.ready(), verdict.reason(), verdict.message()));
    findings.add(availability(seen));
    findings.add(
        new Finding("Progressing", verdict.progressing(), verdict.reason(), verdict.message()));
    findings.add(degradation(seen));
    Credentials credentials = new Credentials(seen);
    findings.add(credentials.finding());
    Exposure.finding(seen).ifPresent(findings::add);
    Resharding.refusal(seen)
        .ifPresent(why -> findings.add(new Finding("ReshardRefused", true, "NoRoom", why)));
    new Restoration(seen).finding().ifPresent(findings::add);
    schedule.finding().ifPresent(findings::add);
    Archiving.finding(seen).ifPresent(findings::add);
    List<Condition> before = seen.status().map(AlohaClusterStatus::conditions).orElse(List.of());
    return new AlohaClusterStatus(
        seen.cluster().getMetadata().getGeneration(),
        findings.stream()
            .map(finding -> finding.asCondition(seen.cluster(), before, seen.now()))
            .toList(),
        ready + "/" + wanted.size(),
        membership == null ? 0 : membership.version(),
        membership == null ? null : membership.cause(),
        membership == null ? List.of() : members(membership),
        seen.sets().stream().map(set -> group(seen, set)).toList(),
        revisions.outdated().isEmpty()
            ? null
            : new AlohaClusterStatus.RolloutStatus(revisions.current().size(), wanted.size()),
        Resharding.progress(seen).orElse(null),
        schedule.lastSuccess().map(Instant::toString).orElse(null),
        schedule.lastStart().map(Instant::toString).orElse(null),
        credentials.expiry().map(Instant::toString).orElse(null));
  }

  public static List<MemberStatus> members(Membership membership) {
    return membership.members().stream().map(member -> member(membership, member)).toList();
  }

  static Finding availability(Observation seen) {
    Membership membership = seen.membership();
    if (seen.spec().hibernate && new Hibernation(seen).hasBegun()) {
      return new Finding("Available", false, "Hibernated", "spec.hibernate is set");
    }
    if (membership == null) {
      return new Finding("Available", false, "NoMembership", seen.noMembership());
    }
    if (seen.isRestoring()) {
      return new Finding(
          "Available", false, "Restoring", "it serves nothing until all data is loaded");
    }
    for (NodeSet set : seen.sets()) {
      int working = seen.working(set).size();
      if (set.partition() < membership.partitions()) {
        if (working == 0) {
          return new Finding(
              "Available",
              false,
              "GroupDown",
              set.name() + " has no member that is ready and in sync");
        }
        if (set.component() == Component.BACKEND && working < membership.settings().minInSync()) {
          return new Finding(
              "Available",
              false,
              "TooFewInSync",
              set.name() + " has fewer than minInSync replicas, and refuses writes");
        }
      }
    }
    return new Finding("Available", true, "Serving", "every group has enough members in sync");
  }

  private static Finding degradation(Observation seen) {
    if (seen.membership() == null || seen.spec().hibernate) {
      return new Finding(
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
        ? new Finding("Degraded", false, "FullStrength", "every group has all its members in sync")
        : new Finding("Degraded", true, "MembersMissing", "in sync: " + String.join(", ", weak));
  }

  private static AlohaClusterStatus.GroupStatus group(Observation seen, NodeSet set) {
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
