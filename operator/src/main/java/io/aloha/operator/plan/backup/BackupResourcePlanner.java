package io.aloha.operator.plan.backup;

import io.aloha.crds.AlohaBackup;
import io.aloha.crds.AlohaBackupStatus;
import io.aloha.crds.AlohaCluster;
import io.aloha.crds.BackupLocationSpec;
import io.aloha.operator.desired.BackupTaskObjects;
import io.aloha.operator.observe.BackupObservation;
import io.aloha.operator.observe.BackupTaskReport;
import io.aloha.operator.observe.ObservedTask;
import io.aloha.operator.plan.step.ConditionValue;
import io.aloha.operator.plan.step.PlanStep;
import io.fabric8.kubernetes.api.model.Condition;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Takes one backup from Pending to Complete or Failed. */
public final class BackupResourcePlanner {
  private static final String TYPE = "Complete";

  /** What one pass does, and the status that it then writes. */
  public record BackupPlan(List<PlanStep> steps, AlohaBackupStatus status) {}

  private final BackupObservation seen;
  private final AlohaBackup backup;
  private final @Nullable AlohaBackupStatus before;
  private final @Nullable BackupLocationSpec location;

  private BackupResourcePlanner(BackupObservation seen) {
    this.seen = seen;
    this.backup = seen.backup();
    this.before = backup.getStatus();
    this.location =
        Optional.ofNullable(before)
            .map(AlohaBackupStatus::location)
            .or(() -> Optional.ofNullable(backup.getSpec().to()))
            .or(
                () ->
                    Optional.ofNullable(seen.cluster())
                        .map(cluster -> cluster.getSpec().backup)
                        .map(spec -> spec.to))
            .orElse(null);
  }

  public static BackupPlan plan(BackupObservation seen, String defaultImage) {
    return new BackupResourcePlanner(seen).next(defaultImage);
  }

  /** The status of a backup that is held up by a write that the API server refused. */
  public static AlohaBackupStatus refused(BackupObservation seen, String message) {
    return new BackupResourcePlanner(seen).pending("WriteFailed", message).status();
  }

  private BackupPlan next(String defaultImage) {
    ObservedTask job = seen.job();
    if (before != null && before.hasEnded()) {
      // A failed Job is kept for its log. Any other would only hold on to the volume.
      return new BackupPlan(
          job == null || job.state() == ObservedTask.State.FAILED
              ? List.of()
              : List.of(new PlanStep.Remove(job.object(), "the backup has ended")),
          before);
    }
    return job == null ? start(defaultImage) : follow(job);
  }

  private BackupPlan start(String defaultImage) {
    AlohaCluster cluster = seen.cluster();
    String name = backup.getSpec().cluster();
    if (cluster == null) {
      return pending("NoCluster", "there is no AlohaCluster " + name + " in this namespace");
    }
    if (location == null) {
      return pending(
          "NoLocation",
          "neither spec.to nor the cluster's spec.backup.to says where the backup goes");
    }
    Optional<Condition> available =
        Optional.ofNullable(cluster.getStatus()).flatMap(status -> status.condition("Available"));
    // A partition below minInSync refuses even the write that holds a version.
    if (available.filter(condition -> condition.getStatus().equals("True")).isEmpty()) {
      return pending(
          "ClusterUnavailable",
          name
              + " is not available"
              + available.map(condition -> ": " + condition.getMessage()).orElse(""));
    }
    // The location is written down first, so that it cannot change under the Job.
    return new BackupPlan(
        before == null || before.location() == null
            ? List.of()
            : List.of(
                new PlanStep.Write(
                    new BackupTaskObjects(cluster, defaultImage).backup(backup, location))),
        status(AlohaBackupStatus.PENDING, "Starting", "its Job is starting"));
  }

  private BackupPlan follow(ObservedTask job) {
    if (job.last("done").isPresent()) {
      return idle(AlohaBackupStatus.COMPLETE, "Complete", "its manifest is written");
    }
    if (job.state() == ObservedTask.State.FAILED) {
      return idle(
          AlohaBackupStatus.FAILED,
          job.last("failed").map(BackupTaskReport::reason).orElse("JobFailed"),
          job.problem().orElse("see its Job's events"));
    }
    AlohaCluster cluster = seen.cluster();
    // A retry would otherwise back up the cluster's namesake.
    if (cluster == null || !cluster.getMetadata().getUid().equals(job.purpose())) {
      return idle(
          AlohaBackupStatus.FAILED,
          "ClusterDeleted",
          "the cluster was deleted before the backup ended");
    }
    if (job.state() == ObservedTask.State.SUCCEEDED) {
      return new BackupPlan(
          List.of(
              new PlanStep.Remove(
                  job.object(), "its result is lost, and another run will find it")),
          status(AlohaBackupStatus.RUNNING, "Running", "its result is being read again"));
    }
    if (job.state() == ObservedTask.State.WAITING) {
      return job.problem()
          .map(problem -> pending("HeldUp", problem))
          .orElse(pending("Starting", "its Job is starting"));
    }
    return idle(
        AlohaBackupStatus.RUNNING,
        "Running",
        job.last("note")
            .map(note -> "running; its last remark: " + note.message())
            .orElse("running"));
  }

  /** A backup that waits for its next attempt does not go back to Pending. */
  private BackupPlan pending(String reason, String message) {
    return idle(before == null ? AlohaBackupStatus.PENDING : before.phase(), reason, message);
  }

  private BackupPlan idle(String phase, String reason, String message) {
    return new BackupPlan(List.of(), status(phase, reason, message));
  }

  private AlohaBackupStatus status(String phase, String reason, String message) {
    Optional<ObservedTask> job = Optional.ofNullable(seen.job());
    Optional<BackupTaskReport> done = job.flatMap(task -> task.last("done"));
    Optional<BackupTaskReport> counts = done.or(() -> job.flatMap(task -> task.last("progress")));
    Condition complete =
        new ConditionValue(TYPE, phase.equals(AlohaBackupStatus.COMPLETE), reason, message)
            .asCondition(backup, before == null ? List.of() : before.conditions(), seen.now());
    return new AlohaBackupStatus(
        phase,
        List.of(complete),
        location,
        BackupTaskObjects.storedName(backup),
        done.isPresent() ? 100 : counts.map(BackupTaskReport::percent).orElse(0),
        counts.map(BackupTaskReport::keys).orElse(0L),
        counts.map(BackupTaskReport::bytes).orElse(0L),
        done.map(BackupTaskReport::version).orElse(null),
        done.map(BackupTaskReport::time).orElse(null));
  }
}
