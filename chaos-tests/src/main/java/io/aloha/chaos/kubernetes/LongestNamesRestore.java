package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.ClusterUnderTest.require;

import io.aloha.chaos.tool.target.FaultContext;
import io.aloha.chaos.tool.target.TargetFrontEnd;
import io.aloha.crds.AlohaBackup;
import io.aloha.crds.AlohaBackupStatus;
import io.aloha.crds.AlohaCluster;
import io.aloha.crds.SpecValidation;
import io.aloha.tools.client.FrontEndEndpoint;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.client.dsl.Resource;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A second, small cluster is backed up and restored, all under the longest names allowed. */
final class LongestNamesRestore {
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

  private LongestNamesRestore() {}

  static void backUpAndRestore(ClusterUnderTest cluster, FaultContext context) {
    int serial = cluster.nextSerial();
    ClusterResource source =
        new ClusterResource(cluster.client, padded("source-" + serial, CLUSTER_LENGTH));
    ClusterResource copy =
        new ClusterResource(cluster.client, padded("restored-" + serial, CLUSTER_LENGTH));
    require(
        !SpecValidation.problems(AlohaCluster.named(source.name() + "x")).isEmpty(),
        "longer names are allowed");
    String backupName = padded("backup-" + serial, BACKUP_LENGTH);
    String claimName = "backups-" + serial;
    KubernetesSerialization format = cluster.client.getKubernetesSerialization();
    Resource<PersistentVolumeClaim> claim =
        cluster.client.resource(
            format.unmarshal(CLAIM.formatted(claimName), PersistentVolumeClaim.class));
    Resource<AlohaBackup> backup =
        cluster.client.resource(
            format.unmarshal(
                BACKUP.formatted(backupName, source.name(), claimName), AlohaBackup.class));

    context.strike("a cluster, a backup and a restore with the longest names", List.of());
    source.create(SPEC.formatted(ClusterUnderTest.JVM_OPTIONS, ""));
    claim.create();
    MarkerKeys markers = new MarkerKeys();
    talk(cluster, source, markers::write);
    backup.create();
    AlohaBackupStatus ended =
        ApiPolling.found(
            "the backup to end",
            () ->
                Optional.ofNullable(backup.require().getStatus())
                    .filter(AlohaBackupStatus::hasEnded));
    require(
        !ended.phase().equals(AlohaBackupStatus.FAILED),
        "the backup failed: " + ended.conditions().get(0).getMessage());
    copy.create(
        SPEC.formatted(ClusterUnderTest.JVM_OPTIONS, "restore: {backup: " + backupName + "}"));
    source.remove();
    talk(cluster, copy, frontEnd -> markers.check(frontEnd, context));
    context.tookEffect(
        ended.keys() + " keys went from " + source.name() + " through a backup to " + copy.name());
    copy.remove();
    backup.delete();
    claim.delete();
  }

  private static void talk(
      ClusterUnderTest cluster,
      ClusterResource database,
      Consumer<Supplier<TargetFrontEnd>> conversation) {
    database.awaitWhole();
    String pod = database.name() + "-fe-0";
    try (LocalPort localPort =
        FrontEndPorts.to(cluster.access, cluster.client, cluster.pods.get(pod))) {
      TargetFrontEnd frontEnd =
          new TargetFrontEnd(pod, FrontEndEndpoint.LOOPBACK, localPort.port(), database.password());
      conversation.accept(() -> frontEnd);
    }
  }

  private static String padded(String start, int length) {
    return start + "-" + "x".repeat(length - start.length() - 1);
  }
}
