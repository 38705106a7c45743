package io.aloha.operator.desired;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aloha.crds.AlohaCluster;
import io.aloha.crds.AlohaClusterSpec;
import io.aloha.crds.BackupLocationSpec;
import io.fabric8.kubernetes.api.model.AffinityBuilder;
import io.fabric8.kubernetes.api.model.ContainerBuilder;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.EnvVarBuilder;
import io.fabric8.kubernetes.api.model.PodSpecBuilder;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.PodTemplateSpecBuilder;
import io.fabric8.kubernetes.api.model.Quantity;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The pod that runs a backup tool against one cluster and one location. */
final class BackupTaskPodTemplate {
  private static final String CLAIM_LABEL = ClusterLabels.PREFIX + "claim";
  private static final String BACKUPS_VOLUME = "backups";
  private static final String BACKUPS_PATH = "/backups";
  private static final String JVM_OPTIONS =
      "-XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:MaxRAMPercentage=60 -XX:+ExitOnOutOfMemoryError -XX:-UsePerfData";

  private final AlohaClusterSpec spec;
  private final String cluster;
  private final BackupTask task;
  private final BackupLocationSpec location;
  private final CredentialMounts credentials;

  BackupTaskPodTemplate(AlohaCluster cluster, BackupTask task, BackupLocationSpec location) {
    this.spec = cluster.getSpec();
    this.cluster = cluster.getMetadata().getName();
    this.task = task;
    this.location = location;
    this.credentials = CredentialMounts.ofTool(cluster);
  }

  /** The flags are those that only this task has. */
  PodTemplateSpec build(String defaultImage, List<String> flags) {
    Map<String, String> labels = ClusterLabels.usersOwn(spec.pods.labels);
    labels.putAll(ClusterLabels.ofTask(cluster, task));
    PodSpecBuilder pod =
        new PodSpecBuilder()
            .withRestartPolicy(task == BackupTask.ARCHIVE ? "Always" : "Never")
            .withAutomountServiceAccountToken(false)
            .withEnableServiceLinks(false)
            .withSecurityContext(RestrictedSecurityContexts.pod())
            .withNodeSelector(spec.pods.nodeSelector)
            .withTolerations(spec.pods.tolerations)
            .withPriorityClassName(spec.pods.priorityClassName)
            .withImagePullSecrets(spec.pods.imagePullSecrets);
    ContainerBuilder container = container(Objects.requireNonNullElse(spec.image, defaultImage));
    AffinityBuilder affinity =
        new AffinityBuilder()
            .withNodeAffinity(
                spec.pods.affinity == null ? null : spec.pods.affinity.getNodeAffinity());
    if (task != BackupTask.PRUNE) {
      container.addToArgs("--host=" + cluster, "--port=" + ListenerPort.CLIENT.number());
      credentials.addTo(container);
      pod.addAllToVolumes(credentials.volumes());
    }
    BackupLocationSpec.S3 s3 = location.s3();
    if (s3 != null) {
      pod.withServiceAccountName(s3.serviceAccountName());
      reach(s3, container);
    } else {
      BackupLocationSpec.Claim claim = Objects.requireNonNull(location.volume());
      reach(claim, pod, container);
      labels.put(CLAIM_LABEL, UUID.nameUUIDFromBytes(claim.claimName().getBytes(UTF_8)).toString());
      // A ReadWriteOnce volume serves several pods only on one node.
      affinity
          .withNewPodAffinity()
          .addNewRequiredDuringSchedulingIgnoredDuringExecution()
          .withTopologyKey("kubernetes.io/hostname")
          .withNewLabelSelector()
          .addToMatchLabels(CLAIM_LABEL, labels.get(CLAIM_LABEL))
          .endLabelSelector()
          .endRequiredDuringSchedulingIgnoredDuringExecution()
          .endPodAffinity();
    }
    container.addAllToArgs(flags);
    // Kubernetes would expand $(NAME) in the user's text.
    container.withArgs(container.getArgs().stream().map(flag -> flag.replace("$", "$$")).toList());
    return new PodTemplateSpecBuilder()
        .withNewMetadata()
        .withLabels(labels)
        .withAnnotations(ClusterLabels.usersOwn(spec.pods.annotations))
        .endMetadata()
        .withSpec(pod.withAffinity(affinity.build()).withContainers(container.build()).build())
        .build();
  }

  private ContainerBuilder container(String image) {
    ContainerBuilder container =
        new ContainerBuilder()
            .withName(ClusterObjects.CONTAINER)
            .withImage(image)
            .withArgs(task.command())
            .addToArgs("--json", "--result-file=/dev/termination-log")
            .withEnv(new EnvVar("JDK_JAVA_OPTIONS", JVM_OPTIONS, null))
            .withNewResources()
            .addToRequests("cpu", new Quantity("100m"))
            .addToRequests("memory", new Quantity("192Mi"))
            .addToLimits("memory", new Quantity("512Mi"))
            .endResources()
            .withTerminationMessagePolicy("FallbackToLogsOnError")
            .withSecurityContext(RestrictedSecurityContexts.container());
    return task == BackupTask.ARCHIVE
        ? container
            .addToArgs("--health-host=0.0.0.0", "--health-port=" + ListenerPort.HEALTH.number())
            .withReadinessProbe(NodePodTemplate.probe("/ready", Duration.ofSeconds(6)))
        : container.addToArgs("--patience=300");
  }

  private void reach(BackupLocationSpec.S3 s3, ContainerBuilder container) {
    container.addToArgs(locationFlag("s3://" + s3.bucket(), s3.prefix()));
    if (s3.endpoint() != null) {
      container.addToArgs("--s3-endpoint=" + s3.endpoint());
    }
    if (s3.region() != null) {
      container.addToArgs("--s3-region=" + s3.region());
    }
    String secret = s3.credentialsSecret();
    if (secret != null) {
      container.addToEnv(
          credential(secret, "AWS_ACCESS_KEY_ID", false),
          credential(secret, "AWS_SECRET_ACCESS_KEY", false),
          credential(secret, "AWS_SESSION_TOKEN", true),
          new EnvVar("AWS_EC2_METADATA_DISABLED", "true", null));
    }
  }

  private void reach(
      BackupLocationSpec.Claim claim, PodSpecBuilder pod, ContainerBuilder container) {
    pod.addNewVolume()
        .withName(BACKUPS_VOLUME)
        .withNewPersistentVolumeClaim()
        .withClaimName(claim.claimName())
        .endPersistentVolumeClaim()
        .endVolume();
    container
        .addToArgs(locationFlag(BACKUPS_PATH, claim.path()))
        .addToVolumeMounts(NodePodTemplate.mount(BACKUPS_VOLUME, BACKUPS_PATH));
  }

  private String locationFlag(String root, @Nullable String folder) {
    return (task == BackupTask.RESTORE || task == BackupTask.PRUNE ? "--from=" : "--to=")
        + root
        + (folder == null ? "" : "/" + folder);
  }

  private static EnvVar credential(String secret, String key, boolean optional) {
    return new EnvVarBuilder()
        .withName(key)
        .withNewValueFrom()
        .withNewSecretKeyRef(key, secret, optional)
        .endValueFrom()
        .build();
  }
}
