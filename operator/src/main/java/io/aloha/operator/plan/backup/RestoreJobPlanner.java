package io.aloha.operator.plan.backup;

import io.aloha.crds.AlohaBackup;
import io.aloha.crds.AlohaBackupStatus;
import io.aloha.crds.BackupLocationSpec;
import io.aloha.crds.RestoreSpec;
import io.aloha.operator.desired.BackupTask;
import io.aloha.operator.desired.BackupTaskObjects;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.observe.ObservedTask;
import io.aloha.operator.plan.step.ClusterReadiness;
import io.aloha.operator.plan.step.ConditionValue;
import io.aloha.operator.plan.step.PlanStep;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Runs the Job that fills a new cluster. Only the membership says whether that is still to do, so
 * nothing that happens to the Job or the status can load data twice.
 */
public final class RestoreJobPlanner {
  private static final String TYPE = "Restored";
  private static final String RESTORING = "Restoring";
  private static final String FAILED = "RestoreFailed";

  private final ClusterObservation seen;
  private final @Nullable RestoreSpec restore;
  private final Optional<ObservedTask> job;

  public RestoreJobPlanner(ClusterObservation seen) {
    this.seen = seen;
    this.restore = seen.spec().restore;
    this.job = seen.task(BackupTask.RESTORE);
  }

  public List<PlanStep> steps(BackupTaskObjects objects) {
    if (!seen.isRestoring()) {
      return job.filter(
              found ->
                  seen.membership() != null
                      && found.hasEnded()
                      && (restore == null || recorded().isPresent()))
          .<List<PlanStep>>map(
              found -> List.of(new PlanStep.Remove(found.object(), "the restore has ended")))
          .orElse(List.of());
    }
    Optional<Job> wanted = wantedJob(objects);
    if (wanted.isEmpty()) {
      return List.of();
    }
    if (job.isEmpty()) {
      return seen.spec().hibernate ? List.of() : List.of(new PlanStep.Write(wanted.get()));
    }
    return job.get().serves(wanted.get())
        ? List.of()
        : List.of(new PlanStep.Remove(job.get().object(), "spec.restore changed"));
  }

  /** Present until the cluster is open. */
  public Optional<ClusterReadiness> readiness() {
    if (!seen.isRestoring()) {
      return Optional.empty();
    }
    if (restore == null) {
      return Optional.of(
          ClusterReadiness.blocked(
              FAILED,
              "spec.restore was removed before the restore ended; delete the cluster and its claims, and apply it again"));
    }
    String name = restore.backup();
    if (name != null && completeBackup(name).isEmpty()) {
      return Optional.of(awaiting(name));
    }
    if (job.isEmpty()) {
      return Optional.of(ClusterReadiness.waiting(RESTORING, "the Job is starting"));
    }
    ObservedTask task = job.get();
    String problem = task.problem().orElse("");
    if (task.state() == ObservedTask.State.FAILED) {
      return Optional.of(
          ClusterReadiness.blocked(
              FAILED,
              "%s. To try again, correct spec.restore, or delete Job %s"
                  .formatted(problem, BackupTask.RESTORE.nameFor(seen.name()))));
    }
    return Optional.of(
        ClusterReadiness.waiting(
            RESTORING,
            task.last("progress")
                .map(
                    progress ->
                        "%d%% loaded, %d keys".formatted(progress.percent(), progress.keys()))
                .orElse(
                    problem.isEmpty() ? "the Job is starting" : "the Job is held up: " + problem)));
  }

  public Optional<ConditionValue> condition() {
    Optional<ClusterReadiness> readiness = readiness();
    if (readiness.isPresent() || restore == null) {
      return readiness.map(open -> new ConditionValue(TYPE, false, open.reason(), open.message()));
    }
    if (seen.membership() == null) {
      return recorded()
          .or(
              () ->
                  Optional.of(
                      new ConditionValue(TYPE, false, "NoMembership", seen.noMembership())));
    }
    if (job.isEmpty() && !wasRestoring()) {
      return recorded()
          .or(
              () ->
                  Optional.of(
                      new ConditionValue(
                          TYPE,
                          false,
                          "HadData",
                          "nothing was loaded, as the cluster found data on kept volumes; to restore, delete the cluster and its claims first")));
    }
    return Optional.of(
        new ConditionValue(
            TYPE,
            true,
            "Complete",
            job.flatMap(task -> task.last("done"))
                .filter(done -> !done.skipped())
                .map(
                    done ->
                        "restored to version %d of %s, from backup %s"
                            .formatted(done.version(), done.time(), done.name()))
                .or(() -> recorded().map(ConditionValue::message))
                .orElse("all data is loaded")));
  }

  private boolean wasRestoring() {
    return seen.status()
        .flatMap(status -> status.condition(TYPE))
        .filter(condition -> List.of(RESTORING, FAILED).contains(condition.getReason()))
        .isPresent();
  }

  /** The success that an earlier pass wrote down, which outlasts the Job. */
  private Optional<ConditionValue> recorded() {
    return seen.status()
        .flatMap(status -> status.condition(TYPE))
        .filter(condition -> condition.getStatus().equals("True"))
        .map(
            condition ->
                new ConditionValue(TYPE, true, condition.getReason(), condition.getMessage()));
  }

  private Optional<Job> wantedJob(BackupTaskObjects objects) {
    RestoreSpec source = restore;
    if (source == null) {
      return Optional.empty();
    }
    BackupLocationSpec from = source.from();
    return from != null
        ? Optional.of(objects.restore(from, source.storedAs(), source.time()))
        : completeBackup(Objects.requireNonNull(source.backup()))
            .map(
                backup ->
                    objects.restore(
                        Objects.requireNonNull(backup.location()),
                        backup.storedAs(),
                        source.time()));
  }

  private ClusterReadiness awaiting(String name) {
    Optional<AlohaBackup> backup = backup(name);
    if (backup.isEmpty()) {
      return ClusterReadiness.blocked(
          FAILED,
          "there is no AlohaBackup "
              + name
              + " in this namespace; name its location in spec.restore.from");
    }
    return backup.map(AlohaBackup::getStatus).filter(AlohaBackupStatus::hasEnded).isPresent()
        ? ClusterReadiness.blocked(FAILED, "AlohaBackup " + name + " has failed; name another")
        : ClusterReadiness.waiting(RESTORING, "AlohaBackup " + name + " is not complete yet");
  }

  private Optional<AlohaBackupStatus> completeBackup(String name) {
    return backup(name)
        .map(AlohaBackup::getStatus)
        .filter(status -> status.phase().equals(AlohaBackupStatus.COMPLETE));
  }

  private Optional<AlohaBackup> backup(String name) {
    return seen.backups().stream()
        .filter(backup -> backup.getMetadata().getName().equals(name))
        .findFirst();
  }
}
