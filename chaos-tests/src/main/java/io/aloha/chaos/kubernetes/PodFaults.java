package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.Stage.require;

import io.aloha.chaos.tool.target.Scene;
import io.aloha.crds.Names;
import io.aloha.crds.PodRequests;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.aloha.engine.membership.Role;
import java.util.List;

/** Pods and documents that are deleted. */
final class PodFaults {
  private PodFaults() {}

  static void switchOver(Stage stage, Scene scene) {
    Member primary =
        stage.primary(scene.pick(List.of(Component.BACKEND, Component.EPOCH_MANAGER)), scene);
    scene.tookEffect(Witnesses.watch(stage, scene, () -> handOver(stage, scene, primary)));
  }

  private static void handOver(Stage stage, Scene scene, Member primary) {
    try (Versions versions = new Versions(stage.database)) {
      scene.strike("switchover of " + primary.name(), List.of());
      stage.pods.patch(
          primary.name(),
          "{metadata: {annotations: {%s: chaos}}}".formatted(PodRequests.SWITCHOVER));
      Membership after =
          versions.first(primary.name() + " to hand over", now -> !now.members().contains(primary));
      scene.tookEffect(Versions.describe(after));
      if (after.members().contains(primary.withRole(Role.BACKUP))) {
        stage.database.awaitEvent("Switchover", primary.name() + " hands over");
      } else {
        scene.disturbed(primary.name() + " did not stay as a backup");
      }
    }
  }

  static void delete(Stage stage, Scene scene) {
    Member victim = anyPrimary(stage, scene);
    try (Versions versions = new Versions(stage.database)) {
      scene.strike("deletion of " + victim.name(), List.of(victim.name()));
      stage.pods.delete(victim.name());
      Membership without = versions.firstWithout(victim);
      scene.tookEffect(Versions.describe(without));
      if (!Versions.isPlanned(without, victim)) {
        scene.disturbed(victim.name() + " did not hand over as it stopped");
      }
    }
    stage.awaitReturn(victim);
  }

  static void forceDelete(Stage stage, Scene scene) {
    Member victim = anyPrimary(stage, scene);
    scene.strike("forced deletion of " + victim.name(), List.of(victim.name()));
    scene.tookEffect(Versions.describe(stage.kill(victim)));
    stage.checkService(scene);
    stage.awaitReturn(victim);
  }

  static void deleteAll(Stage stage, Scene scene) {
    Membership before = stage.database.membership();
    scene.strike("forced deletion of all pods", stage.doors.names());
    stage
        .client
        .pods()
        .withLabel(Database.LABEL, stage.database.name())
        .withGracePeriod(0)
        .delete();
    long moved =
        before.members().stream()
            .filter(old -> !stage.awaitReturn(old).address().equals(old.address()))
            .count();
    require(moved > 0, "every pod came back at its old address");
    scene.tookEffect(
        "all %d nodes restarted, %d of them at new addresses"
            .formatted(before.members().size(), moved));
  }

  static void deleteMembership(Stage stage, Scene scene) {
    Membership before = stage.database.membership();
    scene.strike("deletion of the membership's ConfigMap", List.of());
    stage.client.configMaps().withName(Names.membership(stage.database.name())).delete();
    Membership after = stage.database.membership();
    scene.tookEffect(Versions.describe(after));
    if (after.version() <= before.version() || after.clusterId() != before.clusterId()) {
      scene.violated(
          "version %d of cluster %x was followed by version %d of cluster %x"
              .formatted(before.version(), before.clusterId(), after.version(), after.clusterId()));
    }
  }

  private static Member anyPrimary(Stage stage, Scene scene) {
    return stage.primary(scene.pick(List.of(Component.values())), scene);
  }
}
