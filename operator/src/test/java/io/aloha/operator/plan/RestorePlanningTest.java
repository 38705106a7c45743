package io.aloha.operator.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.membership.RequestProgress;
import io.aloha.crds.AlohaBackup;
import io.aloha.crds.AlohaBackupStatus;
import io.aloha.crds.BackupLocationSpec;
import io.aloha.crds.RestoreSpec;
import io.aloha.operator.desired.BackupTask;
import io.aloha.operator.observe.ObservedTask.State;
import io.aloha.operator.plan.step.ClusterPlan;
import io.aloha.operator.plan.step.ClusterReadiness;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RestorePlanningTest {
  private static final BackupLocationSpec CLAIM =
      new BackupLocationSpec(null, new BackupLocationSpec.Claim("backups", "bank"));

  private final ClusterFixture fixture = ClusterFixture.settled();

  @BeforeEach
  void awaitARestore() {
    fixture.spec.restore = new RestoreSpec("nightly", null, null, null);
    fixture.agenda = RequestProgress.AWAITING_RESTORE;
    fixture.write();
  }

  @Test
  void clusterIsNeitherReadyNorAvailableUntilTheMembershipSaysItIsLoaded() {
    assertThat(fixture.topology().restore()).isTrue();
    assertThat(fixture.condition("Ready"))
        .startsWith("False RestoreFailed: there is no AlohaBackup nightly");
    AlohaBackup backup = AlohaBackup.of("former", "nightly");
    backup.setStatus(
        new AlohaBackupStatus(
            AlohaBackupStatus.COMPLETE, List.of(), CLAIM, "nightly-1", 100, 1, 1, 1L, null));
    fixture.backups.add(backup);
    assertThat(fixture.write()).containsExactly("Job bank-restore");
    assertThat(arguments())
        .startsWith("backup", "restore")
        .contains("--from=/backups/bank", "--backup=nightly-1");
    fixture.run(
        BackupTask.RESTORE,
        State.SUCCEEDED,
        "{\"event\":\"done\",\"name\":\"nightly-1\",\"version\":7,\"time\":\"noon\"}");
    assertThat(fixture.condition("Ready")).startsWith("False Restoring");
    assertThat(fixture.condition("Available")).startsWith("False");

    fixture.agenda = RequestProgress.NONE;
    assertThat(fixture.remove()).isEmpty();
    assertThat(fixture.condition("Ready")).startsWith("True");
    assertThat(fixture.remove()).containsExactly("Job bank-restore");
    assertThat(fixture.plan().steps()).isEmpty();
    assertThat(fixture.condition("Restored"))
        .isEqualTo("True Complete: restored to version 7 of noon, from backup nightly-1");
  }

  @Test
  void badBackupIsNamedAndACorrectedSourceGetsANewJob() {
    fixture.spec.restore = new RestoreSpec(null, CLAIM, "bad", null);
    fixture.write();
    fixture.run(
        BackupTask.RESTORE,
        State.FAILED,
        "{\"event\":\"failed\",\"reason\":\"Altered\",\"message\":\"file 1 differs\"}");
    assertThat(fixture.plan().steps()).isEmpty();
    assertThat(fixture.condition("Ready"))
        .startsWith("False RestoreFailed: Altered: file 1 differs");
    fixture.spec.restore = new RestoreSpec(null, CLAIM, null, "2026-12-21T15:30:00Z");
    assertThat(fixture.remove()).containsExactly("Job bank-restore");
    fixture.write();
    assertThat(arguments()).contains("--time=2026-12-21T15:30:00Z").doesNotContain("--backup=bad");
  }

  @Test
  void clusterThatFoundItsOwnDataLoadsNothingAndSaysSo() {
    fixture.spec.restore = new RestoreSpec(null, CLAIM, null, null);
    fixture.agenda = RequestProgress.NONE;
    assertThat(fixture.plan()).isEqualTo(ClusterPlan.idle(ClusterReadiness.READY));
    assertThat(fixture.condition("Restored")).startsWith("False HadData");
  }

  private List<String> arguments() {
    return ((Job) fixture.tasks.get(BackupTask.RESTORE).object())
        .getSpec()
        .getTemplate()
        .getSpec()
        .getContainers()
        .get(0)
        .getArgs();
  }
}
