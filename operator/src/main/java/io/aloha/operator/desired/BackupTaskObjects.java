package io.aloha.operator.desired;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.aloha.crds.AlohaBackup;
import io.aloha.crds.AlohaCluster;
import io.aloha.crds.BackupLocationSpec;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.DeploymentBuilder;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.batch.v1.JobBuilder;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The objects that back up and restore one cluster. */
public final class BackupTaskObjects {
  private static final int RETRIES = 4;
  private static final long RELEASE_SECONDS = 3_600;
  private static final String LOCATION = ClusterLabels.PREFIX + "location";
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The tool's exit codes for what no retry can mend. */
  private static final List<Integer> FINAL_EXIT_CODES = List.of(2, 4);

  /** With the uid's part, it leaves room in 63 for what Kubernetes appends for a pod. */
  private static final int JOB_NAME_CHARACTERS = 48;

  private static final DateTimeFormatter MINUTE =
      DateTimeFormatter.ofPattern("yyyyMMdd-HHmm").withZone(ZoneOffset.UTC);

  private final AlohaCluster cluster;
  private final String name;
  private final String defaultImage;

  public BackupTaskObjects(AlohaCluster cluster, String defaultImage) {
    this.cluster = cluster;
    this.name = cluster.getMetadata().getName();
    this.defaultImage = defaultImage;
  }

  public static String jobName(AlohaBackup backup) {
    String name = backup.getMetadata().getName().replace('.', '-');
    return name.substring(0, Math.min(name.length(), JOB_NAME_CHARACTERS)) + suffix(backup);
  }

  /**
   * A retry finds its own backup under this name, and a later resource of the same name does not.
   */
  public static String storedName(AlohaBackup backup) {
    return backup.getMetadata().getName() + suffix(backup);
  }

  /** What the names of a cluster's scheduled backups start with. Retention goes by it. */
  public static String scheduledPrefix(String cluster) {
    return cluster + "-scheduled-";
  }

  /** It has no owner, so that it outlives the cluster. */
  public AlohaBackup scheduledBackup(Instant time) {
    AlohaBackup backup = AlohaBackup.of(name, scheduledPrefix(name) + MINUTE.format(time));
    backup.getMetadata().setNamespace(cluster.getMetadata().getNamespace());
    return backup;
  }

  /** Its purpose is the cluster's uid. */
  public Job backup(AlohaBackup backup, BackupLocationSpec to) {
    Job job =
        job(
            BackupTask.BACKUP,
            to,
            cluster.getMetadata().getUid(),
            List.of("--name=" + storedName(backup), "--keep-existing"));
    job.getMetadata().setName(jobName(backup));
    job.getMetadata().setOwnerReferences(List.of(ClusterObjects.owner(backup)));
    return job;
  }

  public Job restore(BackupLocationSpec from, @Nullable String storedAs, @Nullable String time) {
    List<String> flags = new ArrayList<>();
    if (storedAs != null) {
      flags.add("--backup=" + storedAs);
    }
    if (time != null) {
      flags.add("--time=" + time);
    }
    return job(BackupTask.RESTORE, from, from + " " + flags, flags);
  }

  /** Applies the retention once, after that backup. */
  public Job prune(BackupLocationSpec at, int retention, String after) {
    return job(
        BackupTask.PRUNE,
        at,
        "keep " + retention + " after " + after,
        List.of("--keep=" + retention, "--only=" + scheduledPrefix(name), "--only=base-"));
  }

  /** It gives up in the end, as the cluster lets go by itself after an hour. */
  public Job release(BackupLocationSpec at) {
    Job job = job(BackupTask.RELEASE, at, "release", List.of());
    job.getSpec().setActiveDeadlineSeconds(RELEASE_SECONDS);
    return job;
  }

  /** Where that archiver writes, which the spec may no longer say. */
  public static Optional<BackupLocationSpec> locationOf(HasMetadata archiver) {
    try {
      return Optional.ofNullable(
              JSON.readValue(
                  archiver.getMetadata().getAnnotations().getOrDefault(LOCATION, "null"),
                  BackupLocationSpec.class))
          .filter(location -> location.s3() != null || location.volume() != null);
    } catch (JsonProcessingException garbled) {
      return Optional.empty();
    }
  }

  public Deployment archiver(BackupLocationSpec to, int replicas) {
    return new DeploymentBuilder()
        .withMetadata(
            metadata(BackupTask.ARCHIVE)
                .edit()
                .addToAnnotations(LOCATION, JSON.valueToTree(to).toString())
                .build())
        .withNewSpec()
        .withReplicas(replicas)
        .withNewStrategy()
        .withType("Recreate")
        .endStrategy()
        .withNewSelector()
        .withMatchLabels(ClusterLabels.ofTask(name, BackupTask.ARCHIVE))
        .endSelector()
        .withTemplate(
            new BackupTaskPodTemplate(cluster, BackupTask.ARCHIVE, to)
                .build(defaultImage, List.of()))
        .endSpec()
        .build();
  }

  private Job job(
      BackupTask task, BackupLocationSpec location, String purpose, List<String> flags) {
    return new JobBuilder()
        .withMetadata(metadata(task).edit().addToAnnotations(BackupTask.PURPOSE, purpose).build())
        .withNewSpec()
        .withBackoffLimit(RETRIES)
        .withNewPodFailurePolicy()
        .addNewRule()
        .withAction("Ignore")
        .addNewOnPodCondition("True", "DisruptionTarget")
        .endRule()
        .addNewRule()
        .withAction("FailJob")
        .withNewOnExitCodes()
        .withContainerName(ClusterObjects.CONTAINER)
        .withOperator("In")
        .withValues(FINAL_EXIT_CODES)
        .endOnExitCodes()
        .endRule()
        .endPodFailurePolicy()
        .withTemplate(new BackupTaskPodTemplate(cluster, task, location).build(defaultImage, flags))
        .endSpec()
        .build();
  }

  private ObjectMeta metadata(BackupTask task) {
    return new ClusterObjects(cluster)
        .metadata(task.nameFor(name))
        .edit()
        .addToLabels(ClusterLabels.ofTask(name, task))
        .build();
  }

  private static String suffix(AlohaBackup backup) {
    return "-" + backup.getMetadata().getUid().substring(0, 8);
  }
}
