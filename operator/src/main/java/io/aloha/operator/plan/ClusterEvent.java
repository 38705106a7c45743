package io.aloha.operator.plan;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Role;
import io.aloha.crds.AlohaClusterStatus;
import io.aloha.crds.AlohaClusterStatus.MemberStatus;
import io.aloha.operator.plan.nodes.ReplicaAgreement;
import io.fabric8.kubernetes.api.model.Condition;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What an Event says. */
public record ClusterEvent(boolean warning, String reason, String message) {
  private static final List<String> PLANNED =
      List.of(" hands over", " shuts down", " is no longer wanted");

  /** The failovers, switchovers and departures that led from those members to this membership. */
  public static List<ClusterEvent> between(
      long versionBefore, List<MemberStatus> before, Membership after) {
    List<MemberStatus> members = ClusterStatusBuilder.members(after);
    boolean skipped = after.version() != versionBefore + 1;
    String cause =
        (skipped
                ? " by membership version %d, whose own cause is: %s"
                : " in membership version %d: %s")
            .formatted(after.version(), after.cause());
    List<ClusterEvent> clusterEvents = new ArrayList<>();
    for (MemberStatus was : before) {
      Optional<MemberStatus> successor =
          members.stream().filter(now -> succeeds(now, was)).findFirst();
      boolean planned =
          PLANNED.stream().anyMatch(action -> says(after, was, action))
              || successor.filter(kept -> says(after, kept, " was chosen")).isPresent()
              || Objects.requireNonNullElse(was.partition(), Member.NO_PARTITION)
                  >= after.partitions();
      if (successor.isPresent() && skipped && !says(after, was, " ")) {
        clusterEvents.add(
            new ClusterEvent(
                true,
                "PrimaryChanged",
                successor.get().name() + " took over from " + was.name() + cause));
      } else if (successor.isPresent()) {
        clusterEvents.add(
            new ClusterEvent(
                !planned,
                planned ? "Switchover" : "Failover",
                successor.get().name() + " took over from " + was.name() + cause));
      } else if (after.member(was.name()).isEmpty()) {
        clusterEvents.add(
            new ClusterEvent(
                !planned, planned ? "NodeLeft" : "NodeFailed", was.name() + " left" + cause));
      } else if (says(after, was, " restarted")) {
        clusterEvents.add(new ClusterEvent(true, "NodeFailed", was.name() + " came back" + cause));
      }
    }
    return clusterEvents;
  }

  /**
   * What is new in a status about replicas that differ. The membership keeps the record of a
   * repair, so one that ended between two passes, or while the operator was down, is reported too.
   */
  public static Optional<ClusterEvent> ofDivergence(
      @Nullable AlohaClusterStatus before, AlohaClusterStatus after) {
    Optional<String> reported =
        Optional.ofNullable(before)
            .flatMap(status -> status.condition(ReplicaAgreement.TYPE))
            .map(Condition::getMessage);
    return after
        .condition(ReplicaAgreement.TYPE)
        .filter(now -> !now.getReason().equals(ReplicaAgreement.MATCHING))
        .filter(now -> !reported.equals(Optional.of(now.getMessage())))
        .map(now -> new ClusterEvent(true, "ReplicasDiverged", now.getMessage()));
  }

  private static boolean says(Membership membership, MemberStatus member, String action) {
    return ("; " + membership.cause()).contains("; " + member.name() + action);
  }

  private static boolean succeeds(MemberStatus now, MemberStatus was) {
    return isPrimary(now)
        && isPrimary(was)
        && now.component().equals(was.component())
        && Objects.equals(now.partition(), was.partition())
        && !now.name().equals(was.name());
  }

  private static boolean isPrimary(MemberStatus member) {
    return member.role().equals(Role.PRIMARY.label())
        && !member.component().equals(Component.FRONTEND.label());
  }
}
