package io.aloha.operator.plan;

import io.aloha.crds.Backups;
import io.aloha.operator.desired.Task;
import io.aloha.operator.desired.TaskParts;
import io.aloha.operator.observe.Observation;
import io.aloha.operator.observe.ObservedTask;
import io.aloha.operator.observe.Report;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Keeps the archiver running while the spec asks for one, and tells whether it keeps up. */
final class Archiving {
  private static final String TYPE = "Archiving";

  private Archiving() {}

  static List<Step> steps(Observation seen, TaskParts parts, boolean asleep) {
    Backups spec = seen.spec().backup;
    if (spec == null || !spec.continuous || asleep) {
      return seen.task(Task.ARCHIVE).stream()
          .<Step>map(task -> new Step.Remove(task.object(), "there is nothing to archive"))
          .toList();
    }
    return seen.membership() == null || seen.isRestoring()
        ? List.of()
        : Drift.correction(seen, parts.archiver(Objects.requireNonNull(spec.to))).stream().toList();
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
