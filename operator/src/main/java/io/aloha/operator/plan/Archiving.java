package io.aloha.operator.plan;

import io.aloha.crds.Backups;
import io.aloha.crds.Location;
import io.aloha.operator.desired.Task;
import io.aloha.operator.desired.TaskParts;
import io.aloha.operator.observe.Observation;
import io.aloha.operator.observe.ObservedTask;
import io.aloha.operator.observe.Report;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Keeps the archiver running while the spec asks for one, and tells whether it keeps up. */
final class Archiving {
  private static final String TYPE = "Archiving";

  private Archiving() {}

  static List<Step> steps(Observation seen, TaskParts parts, boolean asleep) {
    Backups spec = seen.spec().backup;
    Optional<ObservedTask> archiver = seen.task(Task.ARCHIVE);
    Optional<ObservedTask> release = seen.task(Task.RELEASE);
    if (asleep) {
      return remove(
          Stream.concat(archiver.stream(), release.stream()), "there is nothing to archive");
    }
    if (spec == null || !spec.continuous) {
      return archiver
          .map(found -> retire(seen, parts, found))
          .orElseGet(
              () -> release.filter(ObservedTask::hasEnded).map(Archiving::ended).orElse(List.of()));
    }
    if (release.isPresent()) {
      return remove(release.stream(), "the archive goes on");
    }
    return seen.membership() == null || seen.isRestoring()
        ? List.of()
        : Drift.correction(seen, parts.archiver(Objects.requireNonNull(spec.to), 1)).stream()
            .toList();
  }

  /**
   * The archiver stops first, or it would take its hold again. Its Deployment stays until the Job
   * exists, since nothing else remembers the location.
   */
  private static List<Step> retire(Observation seen, TaskParts parts, ObservedTask archiver) {
    Optional<Location> location = TaskParts.locationOf(archiver.object());
    if (location.isEmpty() || seen.task(Task.RELEASE).isPresent()) {
      return remove(Stream.of(archiver), "there is nothing to archive");
    }
    return archiver.state() == ObservedTask.State.STOPPED
        ? List.of(new Step.Write(parts.release(location.get())))
        : Drift.correction(seen, parts.archiver(location.get(), 0)).stream().toList();
  }

  private static List<Step> ended(ObservedTask release) {
    return remove(
        Stream.of(release),
        release.state() == ObservedTask.State.SUCCEEDED
            ? "the archiver's hold is released"
            : "it failed, and the hold lapses within an hour: " + release.problem().orElse(""));
  }

  private static List<Step> remove(Stream<ObservedTask> tasks, String cause) {
    return tasks.<Step>map(task -> new Step.Remove(task.object(), cause)).toList();
  }

  static Optional<Finding> finding(Observation seen) {
    if (!Task.ARCHIVE.isAskedBy(seen.spec())) {
      return Optional.empty();
    }
    return Optional.of(
        seen.task(Task.ARCHIVE)
            .map(Archiving::finding)
            .orElse(
                new Finding(
                    TYPE, false, "NotRunning", "the archiver runs only while the cluster does")));
  }

  private static Finding finding(ObservedTask task) {
    if (task.state() == ObservedTask.State.READY) {
      return new Finding(TYPE, true, "CaughtUp", "the archive follows the cluster");
    }
    Optional<Report> report = task.last("archive");
    Optional<String> said = report.map(Report::message).filter(message -> !message.isEmpty());
    boolean stalled = task.problem().isPresent() || report.filter(Report::stalled).isPresent();
    return new Finding(
        TYPE,
        false,
        stalled ? "Stalled" : "Starting",
        task.problem().or(() -> said).orElse("the archiver has not caught up with the cluster"));
  }
}
