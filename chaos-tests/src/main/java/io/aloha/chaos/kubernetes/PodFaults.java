package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.ClusterUnderTest.require;

import io.aloha.chaos.tool.target.FaultContext;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Role;
import io.aloha.crds.ObjectNames;
import io.aloha.crds.PodAnnotations;
import java.util.List;

/** Pods and documents that are deleted. */
final class PodFaults {
  private PodFaults() {}

  static void switchOver(ClusterUnderTest cluster, FaultContext context) {
    Member primary =
        cluster.primary(context.pick(List.of(Component.BACKEND, Component.EPOCH_MANAGER)), context);
    context.tookEffect(
        ErrorCheckingClients.watch(cluster, context, () -> handOver(cluster, context, primary)));
  }

  private static void handOver(ClusterUnderTest cluster, FaultContext context, Member primary) {
    try (MembershipRecorder versions = new MembershipRecorder(cluster.database)) {
      context.strike("switchover of " + primary.name(), List.of());
      cluster.pods.patch(
          primary.name(),
          "{metadata: {annotations: {%s: chaos}}}".formatted(PodAnnotations.SWITCHOVER));
      Membership after =
          versions.first(primary.name() + " to hand over", now -> !now.members().contains(primary));
      context.tookEffect(MembershipRecorder.describe(after));
      if (after.members().contains(primary.withRole(Role.BACKUP))) {
        cluster.database.awaitEvent("Switchover", primary.name() + " hands over");
      } else {
        context.disturbed(primary.name() + " did not stay as a backup");
      }
    }
  }

  static void delete(ClusterUnderTest cluster, FaultContext context) {
    Member victim = anyPrimary(cluster, context);
    try (MembershipRecorder versions = new MembershipRecorder(cluster.database)) {
      context.strike("deletion of " + victim.name(), List.of(victim.name()));
      cluster.pods.delete(victim.name());
      Membership without = versions.firstWithout(victim);
      context.tookEffect(MembershipRecorder.describe(without));
      if (!MembershipRecorder.isPlanned(without, victim)) {
        context.disturbed(victim.name() + " did not hand over as it stopped");
      }
    }
    cluster.awaitReturn(victim);
  }

  static void forceDelete(ClusterUnderTest cluster, FaultContext context) {
    Member victim = anyPrimary(cluster, context);
    context.strike("forced deletion of " + victim.name(), List.of(victim.name()));
    context.tookEffect(MembershipRecorder.describe(cluster.kill(victim)));
    cluster.checkService(context);
    cluster.awaitReturn(victim);
  }

  static void deleteAll(ClusterUnderTest cluster, FaultContext context) {
    Membership before = cluster.database.membership();
    context.strike("forced deletion of all pods", cluster.frontEndPorts.names());
    cluster
        .client
        .pods()
        .withLabel(ClusterResource.LABEL, cluster.database.name())
        .withGracePeriod(0)
        .delete();
    long moved =
        before.members().stream()
            .filter(old -> !cluster.awaitReturn(old).address().equals(old.address()))
            .count();
    require(moved > 0, "every pod came back at its old address");
    context.tookEffect(
        "all %d nodes restarted, %d of them at new addresses"
            .formatted(before.members().size(), moved));
  }

  static void deleteMembership(ClusterUnderTest cluster, FaultContext context) {
    Membership before = cluster.database.membership();
    context.strike("deletion of the membership's ConfigMap", List.of());
    cluster.client.configMaps().withName(ObjectNames.membership(cluster.database.name())).delete();
    Membership after = cluster.database.membership();
    context.tookEffect(MembershipRecorder.describe(after));
    if (after.version() <= before.version() || after.clusterId() != before.clusterId()) {
      context.violated(
          "version %d of cluster %x was followed by version %d of cluster %x"
              .formatted(before.version(), before.clusterId(), after.version(), after.clusterId()));
    }
  }

  private static Member anyPrimary(ClusterUnderTest cluster, FaultContext context) {
    return cluster.primary(context.pick(List.of(Component.values())), context);
  }
}
