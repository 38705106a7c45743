package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.Stage.require;

import io.aloha.chaos.tool.target.FrontEnd;
import io.aloha.chaos.tool.target.Scene;
import io.aloha.crds.AlohaBackup;
import io.aloha.crds.AlohaBackupStatus;
import io.aloha.crds.AlohaCluster;
import io.aloha.crds.Validation;
import io.aloha.server.client.Endpoint;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.client.dsl.Resource;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A second, small cluster is backed up and restored, all under the longest names allowed. */
final class LongestNames {
  private static final int CLUSTER_LENGTH = 40;
  private static final int BACKUP_LENGTH = 190;
  private static final String SPEC =
      """
      {jvmOptions: [%s], failureTimeout: 10s, frontends: {replicas: 1}, epochManagers: {replicas: 1},
       backends: {partitions: 1, replicas: 1}, %s}""";
  private static final String CLAIM =
      """
      apiVersion: v1
      kind: PersistentVolumeClaim
      metadata: {name: %s}
      spec: {accessModes: [ReadWriteOnce], resources: {requests: {storage: 1Gi}}}""";
  private static final String BACKUP =
      """
      apiVersion: aloha.io/v1alpha1
      kind: AlohaBackup
      metadata: {name: %s}
      spec: {cluster: %s, to: {volume: {claimName: %s}}}""";

  private LongestNames() {}

  static void backUpAndRestore(Stage stage, Scene scene) {
    int serial = stage.nextSerial();
    Database source = new Database(stage.client, padded("source-" + serial, CLUSTER_LENGTH));
    Database copy = new Database(stage.client, padded("restored-" + serial, CLUSTER_LENGTH));
    require(
        !Validation.problems(AlohaCluster.named(source.name() + "x")).isEmpty(),
        "longer names are allowed");
    String backupName = padded("backup-" + serial, BACKUP_LENGTH);
    String claimName = "backups-" + serial;
    KubernetesSerialization format = stage.client.getKubernetesSerialization();
    Resource<PersistentVolumeClaim> claim =
        stage.client.resource(
            format.unmarshal(CLAIM.formatted(claimName), PersistentVolumeClaim.class));
    Resource<AlohaBackup> backup =
        stage.client.resource(
            format.unmarshal(
                BACKUP.formatted(backupName, source.name(), claimName), AlohaBackup.class));

    scene.strike("a cluster, a backup and a restore with the longest names", List.of());
    source.create(SPEC.formatted(Stage.JVM_OPTIONS, ""));
    claim.create();
    Markers markers = new Markers();
    talk(stage, source, markers::write);
    backup.create();
    AlohaBackupStatus ended =
        Wait.found(
            "the backup to end",
            () ->
                Optional.ofNullable(backup.require().getStatus())
                    .filter(AlohaBackupStatus::hasEnded));
    require(
        !ended.phase().equals(AlohaBackupStatus.FAILED),
        "the backup failed: " + ended.conditions().get(0).getMessage());
    copy.create(SPEC.formatted(Stage.JVM_OPTIONS, "restore: {backup: " + backupName + "}"));
    source.remove();
    talk(stage, copy, frontEnd -> markers.check(frontEnd, scene));
    scene.tookEffect(
        ended.keys() + " keys went from " + source.name() + " through a backup to " + copy.name());
    copy.remove();
    backup.delete();
    claim.delete();
  }

  private static void talk(
      Stage stage, Database database, Consumer<Supplier<FrontEnd>> conversation) {
    database.awaitWhole();
    String pod = database.name() + "-fe-0";
    try (Door door = Doors.to(stage.site, stage.client, stage.pods.get(pod))) {
      FrontEnd frontEnd = new FrontEnd(pod, Endpoint.LOOPBACK, door.port(), database.password());
      conversation.accept(() -> frontEnd);
    }
  }

  private static String padded(String start, int length) {
    return start + "-" + "x".repeat(length - start.length() - 1);
  }
}
