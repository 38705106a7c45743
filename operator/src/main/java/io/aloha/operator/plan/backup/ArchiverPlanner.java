package io.aloha.operator.plan.backup;

import io.aloha.crds.BackupLocationSpec;
import io.aloha.crds.BackupPolicySpec;
import io.aloha.operator.desired.BackupTask;
import io.aloha.operator.desired.BackupTaskObjects;
import io.aloha.operator.observe.BackupTaskReport;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.observe.ObservedTask;
import io.aloha.operator.plan.step.ConditionValue;
import io.aloha.operator.plan.step.ObjectDrift;
import io.aloha.operator.plan.step.PlanStep;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Keeps the archiver running while the spec asks for one, and tells whether it keeps up. */
public final class ArchiverPlanner {
  private static final String TYPE = "Archiving";

  private ArchiverPlanner() {}

  public static List<PlanStep> steps(
      ClusterObservation seen, BackupTaskObjects objects, boolean hibernating) {
    BackupPolicySpec spec = seen.spec().backup;
    Optional<ObservedTask> archiver = seen.task(BackupTask.ARCHIVE);
    Optional<ObservedTask> release = seen.task(BackupTask.RELEASE);
    if (hibernating) {
      return remove(
          Stream.concat(archiver.stream(), release.stream()), "there is nothing to archive");
    }
    if (spec == null || !spec.continuous) {
      return archiver
          .map(found -> retire(seen, objects, found))
          .orElseGet(
              () ->
                  release
                      .filter(ObservedTask::hasEnded)
                      .map(ArchiverPlanner::ended)
                      .orElse(List.of()));
    }
    if (release.isPresent()) {
      return remove(release.stream(), "the archive goes on");
    }
    return seen.membership() == null || seen.isRestoring()
        ? List.of()
        : ObjectDrift.correction(seen, objects.archiver(Objects.requireNonNull(spec.to), 1))
            .stream()
            .toList();
  }

  /**
   * The archiver stops first, or it would take its hold again. Its Deployment stays until the Job
   * exists, since nothing else remembers the location.
   */
  private static List<PlanStep> retire(
      ClusterObservation seen, BackupTaskObjects objects, ObservedTask archiver) {
    Optional<BackupLocationSpec> location = BackupTaskObjects.locationOf(archiver.object());
    if (location.isEmpty() || seen.task(BackupTask.RELEASE).isPresent()) {
      return remove(Stream.of(archiver), "there is nothing to archive");
    }
    return archiver.state() == ObservedTask.State.STOPPED
        ? List.of(new PlanStep.Write(objects.release(location.get())))
        : ObjectDrift.correction(seen, objects.archiver(location.get(), 0)).stream().toList();
  }

  private static List<PlanStep> ended(ObservedTask release) {
    return remove(
        Stream.of(release),
        release.state() == ObservedTask.State.SUCCEEDED
            ? "the archiver's hold is released"
            : "it failed, and the hold lapses within an hour: " + release.problem().orElse(""));
  }

  private static List<PlanStep> remove(Stream<ObservedTask> tasks, String cause) {
    return tasks.<PlanStep>map(task -> new PlanStep.Remove(task.object(), cause)).toList();
  }

  public static Optional<ConditionValue> condition(ClusterObservation seen) {
    if (!BackupTask.ARCHIVE.isAskedBy(seen.spec())) {
      return Optional.empty();
    }
    return Optional.of(
        seen.task(BackupTask.ARCHIVE)
            .map(ArchiverPlanner::condition)
            .orElse(
                new ConditionValue(
                    TYPE, false, "NotRunning", "the archiver runs only while the cluster does")));
  }

  private static ConditionValue condition(ObservedTask task) {
    if (task.state() == ObservedTask.State.READY) {
      return new ConditionValue(TYPE, true, "CaughtUp", "the archive follows the cluster");
    }
    Optional<BackupTaskReport> report = task.last("archive");
    Optional<String> said =
        report.map(BackupTaskReport::message).filter(message -> !message.isEmpty());
    boolean stalled =
        task.problem().isPresent() || report.filter(BackupTaskReport::stalled).isPresent();
    return new ConditionValue(
        TYPE,
        false,
        stalled ? "Stalled" : "Starting",
        task.problem().or(() -> said).orElse("the archiver has not caught up with the cluster"));
  }
}
