package io.aloha.operator.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.crds.AlohaBackup;
import io.aloha.crds.AlohaBackupStatus;
import io.aloha.crds.BackupLocationSpec;
import io.aloha.crds.BackupPolicySpec;
import io.aloha.operator.desired.BackupTask;
import io.aloha.operator.observe.ObservedTask.State;
import io.aloha.operator.plan.step.ClusterPlan;
import io.aloha.operator.plan.step.ClusterReadiness;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BackupSchedulePlanningTest {
  private static final BackupLocationSpec BUCKET =
      new BackupLocationSpec(
          new BackupLocationSpec.S3("bucket", "bank", null, null, "keys", null), null);

  private final ClusterFixture fixture = ClusterFixture.settled();

  @BeforeEach
  void scheduleHourly() {
    fixture.spec.backup = new BackupPolicySpec();
    fixture.spec.backup.to = BUCKET;
    fixture.spec.backup.schedule = "0 * * * *";
    fixture.spec.backup.retention = 2;
  }

  @Test
  void eachMomentStartsOneBackupEvenIfThatIsDeleted() {
    assertThat(fixture.write()).isEmpty();
    assertThat(fixture.condition("BackedUp")).startsWith("False NoBackupYet");
    fixture.now = fixture.now.plus(Duration.ofMinutes(181));
    assertThat(fixture.write()).containsExactly("AlohaBackup bank-scheduled-19700101-0300");
    fixture.report();
    fixture.backups.clear();
    assertThat(fixture.write()).isEmpty();
  }

  @Test
  void unfinishedBackupHoldsUpTheNextAndIsReported() {
    fixture.now = fixture.now.plus(Duration.ofMinutes(61));
    fixture.write();
    fixture.now = fixture.now.plus(Duration.ofHours(1));
    assertThat(fixture.write()).isEmpty();
    assertThat(fixture.condition("BackedUp")).startsWith("False Overdue");
  }

  @Test
  void resourceGoesOnlyAfterRetentionHasDeletedItsData() {
    IntStream.range(0, 3).forEach(hour -> take(AlohaBackupStatus.COMPLETE));
    assertThat(fixture.remove()).isEmpty();
    fixture.run(BackupTask.PRUNE, State.SUCCEEDED, "");
    assertThat(fixture.remove()).containsExactly("Job bank-prune");
    assertThat(fixture.write()).containsExactly("Job bank-prune");
    assertThat(fixture.remove()).isEmpty();
    fixture.run(BackupTask.PRUNE, State.SUCCEEDED, "");
    assertThat(fixture.remove()).containsExactly("AlohaBackup bank-scheduled-19700101-0100");
    assertThat(fixture.plan().steps()).isEmpty();
    assertThat(fixture.report().lastBackupTime()).isEqualTo("1970-01-01T03:01:00Z");
  }

  @Test
  void failuresNeverPushOutTheNewestCompleteBackup() {
    fixture.spec.backup.retention = 1;
    take(AlohaBackupStatus.COMPLETE);
    IntStream.range(0, 4).forEach(hour -> take(AlohaBackupStatus.FAILED));
    fixture.run(BackupTask.PRUNE, State.SUCCEEDED, "");
    assertThat(fixture.remove()).containsExactly("AlohaBackup bank-scheduled-19700101-0200");
    assertThat(fixture.condition("BackedUp"))
        .startsWith("False BackupFailed")
        .endsWith("is of 1970-01-01T01:01:00Z");
  }

  @Test
  void impossibleScheduleIsNamedAndStopsNothingElse() {
    fixture.spec.backup.schedule = "61 * * * *";
    assertThat(fixture.plan()).isEqualTo(ClusterPlan.idle(ClusterReadiness.READY));
    assertThat(fixture.condition("BackedUp")).startsWith("False InvalidSchedule").contains("61");
  }

  @Test
  void archiverComesAndGoesWithTheSpecAndItsStallIsACondition() {
    fixture.spec.backup.continuous = true;
    assertThat(fixture.write()).containsExactly("Deployment bank-archive");
    assertThat(fixture.write()).isEmpty();
    fixture.run(BackupTask.ARCHIVE, State.READY, "");
    assertThat(fixture.condition("Archiving")).startsWith("True");
    fixture.run(
        BackupTask.ARCHIVE,
        State.RUNNING,
        "NOTE: of the JVM\n{\"event\":\"archive\",\"stalled\":true,\"message\":\"no bucket\",\"new\":1}\n{\"eve");
    assertThat(fixture.condition("Archiving")).isEqualTo("False Stalled: no bucket");
  }

  @Test
  void archiverThatIsTurnedOffStopsAndThenItsHoldIsReleased() {
    fixture.spec.backup.continuous = true;
    fixture.write();
    fixture.spec.backup = null;
    assertThat(fixture.write()).containsExactly("Deployment bank-archive");
    assertThat(fixture.seen().objects(Deployment.class).get(0).getSpec().getReplicas()).isZero();
    assertThat(fixture.plan().steps()).isEmpty();
    fixture.run(BackupTask.ARCHIVE, State.STOPPED, "");
    assertThat(fixture.write()).containsExactly("Job bank-release");
    assertThat(
            fixture
                .seen()
                .objects(Job.class)
                .get(0)
                .getSpec()
                .getTemplate()
                .getSpec()
                .getContainers()
                .get(0)
                .getArgs())
        .startsWith("backup", "archive", "--release")
        .anyMatch(flag -> flag.startsWith("--to=s3://" + BUCKET.s3().bucket()));
    assertThat(fixture.remove()).containsExactly("Deployment bank-archive");
    assertThat(fixture.plan().steps()).isEmpty();
    fixture.run(BackupTask.RELEASE, State.SUCCEEDED, "");
    assertThat(fixture.remove()).containsExactly("Job bank-release");
  }

  @Test
  void releaseIsCalledOffBeforeTheArchiverStartsAgain() {
    fixture.spec.backup.continuous = true;
    fixture.write();
    fixture.spec.backup.continuous = false;
    fixture.run(BackupTask.ARCHIVE, State.STOPPED, "");
    fixture.write();
    fixture.spec.backup.continuous = true;
    assertThat(fixture.write()).isEmpty();
    assertThat(fixture.remove()).containsExactly("Job bank-release");
  }

  /** Lets the next hour's backup start and end. */
  private void take(String phase) {
    fixture.now = fixture.now.truncatedTo(ChronoUnit.HOURS).plus(Duration.ofMinutes(61));
    fixture.write();
    AlohaBackup backup = fixture.backups.get(fixture.backups.size() - 1);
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
            fixture.now.toString()));
  }
}
