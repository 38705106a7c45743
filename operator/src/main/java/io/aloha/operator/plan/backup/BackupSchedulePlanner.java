package io.aloha.operator.plan.backup;

import com.cronutils.model.CronType;
import com.cronutils.model.definition.CronDefinitionBuilder;
import com.cronutils.model.time.ExecutionTime;
import com.cronutils.parser.CronParser;
import io.aloha.crds.AlohaBackup;
import io.aloha.crds.AlohaBackupStatus;
import io.aloha.crds.AlohaClusterStatus;
import io.aloha.crds.BackupLocationSpec;
import io.aloha.crds.BackupPolicySpec;
import io.aloha.operator.desired.BackupTask;
import io.aloha.operator.desired.BackupTaskObjects;
import io.aloha.operator.observe.BackupTaskReport;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.observe.ObservedTask;
import io.aloha.operator.plan.nodes.AvailabilityCheck;
import io.aloha.operator.plan.step.ClusterReadiness;
import io.aloha.operator.plan.step.ConditionValue;
import io.aloha.operator.plan.step.PlanStep;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Starts a cluster's scheduled backups, and applies their retention. */
public final class BackupSchedulePlanner {
  private static final String TYPE = "BackedUp";
  private static final int KEPT_FAILURES = 3;
  private static final CronParser CRON =
      new CronParser(CronDefinitionBuilder.instanceDefinitionFor(CronType.UNIX));

  private final ClusterObservation seen;
  private final @Nullable BackupPolicySpec spec;

  /** The cluster's backups, the newest first. */
  private final List<AlohaBackup> backups;

  private final List<AlohaBackup> scheduled;

  public BackupSchedulePlanner(ClusterObservation seen) {
    this.seen = seen;
    this.spec = seen.spec().backup;
    this.backups =
        seen.backups().stream()
            .filter(
                backup ->
                    backup.getSpec().cluster().equals(seen.name()) && !backup.isMarkedForDeletion())
            .sorted(
                Comparator.<AlohaBackup, Instant>comparing(BackupSchedulePlanner::created)
                    .thenComparing(BackupSchedulePlanner::name)
                    .reversed())
            .toList();
    this.scheduled =
        backups.stream()
            .filter(
                backup -> name(backup).startsWith(BackupTaskObjects.scheduledPrefix(seen.name())))
            .toList();
  }

  public List<PlanStep> steps(BackupTaskObjects objects) {
    Optional<ObservedTask> pruning = seen.task(BackupTask.PRUNE);
    if (spec == null || spec.schedule == null) {
      return pruning.stream()
          .<PlanStep>map(job -> new PlanStep.Remove(job.object(), "there is no schedule"))
          .toList();
    }
    List<PlanStep> steps = new ArrayList<>();
    if (unfinished().isEmpty()
        && !seen.spec().hibernate
        && AvailabilityCheck.condition(seen).holds()) {
      due().ifPresent(time -> steps.add(new PlanStep.Write(objects.scheduledBackup(time))));
    }
    inPhase(scheduled, AlohaBackupStatus.FAILED)
        .skip(KEPT_FAILURES)
        .forEach(backup -> steps.add(new PlanStep.Remove(backup, "newer ones have failed too")));
    steps.addAll(retention(objects, spec, pruning));
    return steps;
  }

  /** A resource goes only after its data has, and the tool never removes the newest backup. */
  private List<PlanStep> retention(
      BackupTaskObjects objects, BackupPolicySpec wanted, Optional<ObservedTask> pruning) {
    BackupLocationSpec location = Objects.requireNonNull(wanted.to);
    List<AlohaBackup> complete =
        inPhase(scheduled, AlohaBackupStatus.COMPLETE)
            .filter(backup -> location.equals(backup.getStatus().location()))
            .toList();
    if (complete.isEmpty()) {
      return List.of();
    }
    Job job = objects.prune(location, wanted.retention, name(complete.get(0)));
    if (pruning.isEmpty()) {
      return List.of(new PlanStep.Write(job));
    }
    ObservedTask task = pruning.get();
    List<String> deleted = task.last("done").map(BackupTaskReport::deleted).orElse(List.of());
    boolean applied = task.serves(job) && task.state() == ObservedTask.State.SUCCEEDED;
    List<PlanStep> steps = new ArrayList<>();
    for (int age = 0; age < complete.size(); age++) {
      AlohaBackup backup = complete.get(age);
      if ((applied && age >= wanted.retention) || deleted.contains(backup.getStatus().storedAs())) {
        steps.add(new PlanStep.Remove(backup, "retention has deleted its data"));
      }
    }
    if (!task.serves(job) && (task.hasEnded() || task.trouble() != null)) {
      steps.add(new PlanStep.Remove(task.object(), "the retention is to be applied again"));
    }
    return steps;
  }

  public Optional<ConditionValue> condition() {
    if (spec == null) {
      return Optional.empty();
    }
    String last =
        lastSuccess()
            .map(time -> "the newest complete backup is of " + time)
            .orElse("no backup is complete yet");
    return Optional.of(
        problem()
            .map(
                problem ->
                    new ConditionValue(
                        TYPE, false, problem.reason(), problem.message() + "; " + last))
            .orElse(
                new ConditionValue(
                    TYPE,
                    lastSuccess().isPresent(),
                    lastSuccess().isPresent() ? "Complete" : "NoBackupYet",
                    last)));
  }

  public Optional<Instant> lastSuccess() {
    return latest(
        AlohaClusterStatus::lastBackupTime,
        inPhase(backups, AlohaBackupStatus.COMPLETE)
            .flatMap(backup -> Stream.ofNullable(backup.getStatus().time()))
            .map(Instant::parse));
  }

  public Optional<Instant> lastStart() {
    return latest(
        AlohaClusterStatus::lastScheduleTime,
        scheduled.stream().map(BackupSchedulePlanner::created));
  }

  private Optional<ClusterReadiness> problem() {
    try {
      cron();
    } catch (IllegalArgumentException malformed) {
      return Optional.of(
          ClusterReadiness.blocked(
              "InvalidSchedule",
              "spec.backup.schedule is not a cron schedule: " + malformed.getMessage()));
    }
    return unfinished()
        .filter(backup -> due().isPresent())
        .map(
            backup ->
                ClusterReadiness.blocked(
                    "Overdue", "the next backup waits for " + describe(backup)))
        .or(
            () ->
                backups.stream()
                    .filter(backup -> backup.getStatus() != null && backup.getStatus().hasEnded())
                    .findFirst()
                    .filter(backup -> backup.getStatus().phase().equals(AlohaBackupStatus.FAILED))
                    .map(backup -> ClusterReadiness.blocked("BackupFailed", describe(backup))))
        .or(
            () ->
                seen.task(BackupTask.PRUNE)
                    .filter(job -> job.state() == ObservedTask.State.FAILED)
                    .map(
                        job ->
                            ClusterReadiness.blocked(
                                "RetentionFailed",
                                "old backups were not deleted: "
                                    + job.problem().orElse("see its Job"))));
  }

  /** The schedule's last moment, unless a backup has started since. Missed ones are not made up. */
  private Optional<Instant> due() {
    Instant since = lastStart().orElse(created(seen.cluster()));
    try {
      return cron()
          .flatMap(cron -> cron.lastExecution(seen.now().atZone(ZoneOffset.UTC)))
          .map(ZonedDateTime::toInstant)
          .filter(time -> time.isAfter(since));
    } catch (IllegalArgumentException shownInTheCondition) {
      return Optional.empty();
    }
  }

  private Optional<ExecutionTime> cron() {
    return Optional.ofNullable(spec)
        .map(wanted -> wanted.schedule)
        .map(CRON::parse)
        .map(ExecutionTime::forCron);
  }

  private Optional<AlohaBackup> unfinished() {
    return scheduled.stream()
        .filter(backup -> backup.getStatus() == null || !backup.getStatus().hasEnded())
        .findFirst();
  }

  /** The status remembers a time beyond the deletion of its backup. */
  private Optional<Instant> latest(
      Function<AlohaClusterStatus, @Nullable String> recorded, Stream<Instant> found) {
    return Stream.concat(seen.status().map(recorded).map(Instant::parse).stream(), found)
        .max(Comparator.naturalOrder());
  }

  private static Stream<AlohaBackup> inPhase(List<AlohaBackup> backups, String phase) {
    return backups.stream()
        .filter(backup -> backup.getStatus() != null && backup.getStatus().phase().equals(phase));
  }

  private static String describe(AlohaBackup backup) {
    return "AlohaBackup "
        + name(backup)
        + Stream.ofNullable(backup.getStatus())
            .flatMap(status -> status.conditions().stream())
            .map(condition -> ": " + condition.getMessage())
            .findFirst()
            .orElse("");
  }

  private static String name(AlohaBackup backup) {
    return backup.getMetadata().getName();
  }

  private static Instant created(HasMetadata object) {
    return Instant.parse(object.getMetadata().getCreationTimestamp());
  }
}
