package io.aloha.operator.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.crds.AlohaBackup;
import io.aloha.crds.AlohaBackupStatus;
import io.aloha.crds.Backups;
import io.aloha.crds.Location;
import io.aloha.operator.desired.Task;
import io.aloha.operator.observe.ObservedTask.State;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ScheduleTest {
  private static final Location BUCKET =
      new Location(new Location.S3("bucket", "bank", null, null, "keys", null), null);

  private final Scene scene = Scene.settled();

  @BeforeEach
  void scheduleHourly() {
    scene.spec.backup = new Backups();
    scene.spec.backup.to = BUCKET;
    scene.spec.backup.schedule = "0 * * * *";
    scene.spec.backup.retention = 2;
  }

  @Test
  void eachMomentStartsOneBackupEvenIfThatIsDeleted() {
    assertThat(scene.write()).isEmpty();
    assertThat(scene.condition("BackedUp")).startsWith("False NoBackupYet");
    scene.now = scene.now.plus(Duration.ofMinutes(181));
    assertThat(scene.write()).containsExactly("AlohaBackup bank-scheduled-19700101-0300");
    scene.report();
    scene.backups.clear();
    assertThat(scene.write()).isEmpty();
  }

  @Test
  void unfinishedBackupHoldsUpTheNextAndIsReported() {
    scene.now = scene.now.plus(Duration.ofMinutes(61));
    scene.write();
    scene.now = scene.now.plus(Duration.ofHours(1));
    assertThat(scene.write()).isEmpty();
    assertThat(scene.condition("BackedUp")).startsWith("False Overdue");
  }

  @Test
  void resourceGoesOnlyAfterRetentionHasDeletedItsData() {
    IntStream.range(0, 3).forEach(hour -> take(AlohaBackupStatus.COMPLETE));
    assertThat(scene.remove()).isEmpty();
    scene.run(Task.PRUNE, State.SUCCEEDED, "");
    assertThat(scene.remove()).containsExactly("Job bank-prune");
    assertThat(scene.write()).containsExactly("Job bank-prune");
    assertThat(scene.remove()).isEmpty();
    scene.run(Task.PRUNE, State.SUCCEEDED, "");
    assertThat(scene.remove()).containsExactly("AlohaBackup bank-scheduled-19700101-0100");
    assertThat(scene.plan().steps()).isEmpty();
    assertThat(scene.report().lastBackupTime()).isEqualTo("1970-01-01T03:01:00Z");
  }

  @Test
  void failuresNeverPushOutTheNewestCompleteBackup() {
    scene.spec.backup.retention = 1;
    take(AlohaBackupStatus.COMPLETE);
    IntStream.range(0, 4).forEach(hour -> take(AlohaBackupStatus.FAILED));
    scene.run(Task.PRUNE, State.SUCCEEDED, "");
    assertThat(scene.remove()).containsExactly("AlohaBackup bank-scheduled-19700101-0200");
    assertThat(scene.condition("BackedUp"))
        .startsWith("False BackupFailed")
        .endsWith("is of 1970-01-01T01:01:00Z");
  }

  @Test
  void impossibleScheduleIsNamedAndStopsNothingElse() {
    scene.spec.backup.schedule = "61 * * * *";
    assertThat(scene.plan()).isEqualTo(Plan.idle(Verdict.READY));
    assertThat(scene.condition("BackedUp")).startsWith("False InvalidSchedule").contains("61");
  }

  @Test
  void archiverComesAndGoesWithTheSpecAndItsStallIsACondition() {
    scene.spec.backup.continuous = true;
    assertThat(scene.write()).containsExactly("Deployment bank-archive");
    assertThat(scene.write()).isEmpty();
    scene.run(Task.ARCHIVE, State.READY, "");
    assertThat(scene.condition("Archiving")).startsWith("True");
    scene.run(
        Task.ARCHIVE,
        State.RUNNING,
        "NOTE: of the JVM\n{\"event\":\"archive\",\"stalled\":true,\"message\":\"no bucket\",\"new\":1}\n{\"eve");
    assertThat(scene.condition("Archiving")).isEqualTo("False Stalled: no bucket");
  }

  @Test
  void archiverThatIsTurnedOffStopsAndThenItsHoldIsReleased() {
    scene.spec.backup.continuous = true;
    scene.write();
    scene.spec.backup = null;
    assertThat(scene.write()).containsExactly("Deployment bank-archive");
    assertThat(scene.seen().parts(Deployment.class).get(0).getSpec().getReplicas()).isZero();
    assertThat(scene.plan().steps()).isEmpty();
    scene.run(Task.ARCHIVE, State.STOPPED, "");
    assertThat(scene.write()).containsExactly("Job bank-release");
    assertThat(
            scene
                .seen()
                .parts(Job.class)
                .get(0)
                .getSpec()
                .getTemplate()
                .getSpec()
                .getContainers()
                .get(0)
                .getArgs())
        .startsWith("backup", "archive", "--release")
        .anyMatch(flag -> flag.startsWith("--to=s3://" + BUCKET.s3().bucket()));
    assertThat(scene.remove()).containsExactly("Deployment bank-archive");
    assertThat(scene.plan().steps()).isEmpty();
    scene.run(Task.RELEASE, State.SUCCEEDED, "");
    assertThat(scene.remove()).containsExactly("Job bank-release");
  }

  @Test
  void releaseIsCalledOffBeforeTheArchiverStartsAgain() {
    scene.spec.backup.continuous = true;
    scene.write();
    scene.spec.backup.continuous = false;
    scene.run(Task.ARCHIVE, State.STOPPED, "");
    scene.write();
    scene.spec.backup.continuous = true;
    assertThat(scene.write()).isEmpty();
    assertThat(scene.remove()).containsExactly("Job bank-release");
  }

  /** Lets the next hour's backup start and end. */
  private void take(String phase) {
    scene.now = scene.now.truncatedTo(ChronoUnit.HOURS).plus(Duration.ofMinutes(61));
    scene.write();
    AlohaBackup backup = scene.backups.get(scene.backups.size() - 1);
    backup.setStatus(
        new AlohaBackupStatus(
            phase,
            List.of(),
            BUCKET,
            backup.getMetadata().getName(),
            100,
            1,
            1,
            1L,
            scene.now.toString()));
  }
}
