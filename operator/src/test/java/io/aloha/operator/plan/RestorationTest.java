package io.aloha.operator.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.crds.AlohaBackup;
import io.aloha.crds.AlohaBackupStatus;
import io.aloha.crds.Location;
import io.aloha.crds.Restore;
import io.aloha.engine.membership.Agenda;
import io.aloha.operator.desired.Task;
import io.aloha.operator.observe.ObservedTask.State;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RestorationTest {
  private static final Location CLAIM = new Location(null, new Location.Claim("backups", "bank"));

  private final Scene scene = Scene.settled();

  @BeforeEach
  void awaitARestore() {
    scene.spec.restore = new Restore("nightly", null, null, null);
    scene.agenda = Agenda.AWAITING_RESTORE;
    scene.write();
  }

  @Test
  void clusterIsNeitherReadyNorAvailableUntilTheMembershipSaysItIsLoaded() {
    assertThat(scene.topology().restore()).isTrue();
    assertThat(scene.condition("Ready"))
        .startsWith("False RestoreFailed: there is no AlohaBackup nightly");
    AlohaBackup backup = AlohaBackup.of("former", "nightly");
    backup.setStatus(
        new AlohaBackupStatus(
            AlohaBackupStatus.COMPLETE, List.of(), CLAIM, "nightly-1", 100, 1, 1, 1L, null));
    scene.backups.add(backup);
    assertThat(scene.write()).containsExactly("Job bank-restore");
    assertThat(arguments())
        .startsWith("backup", "restore")
        .contains("--from=/backups/bank", "--backup=nightly-1");
    scene.run(
        Task.RESTORE,
        State.SUCCEEDED,
        "{\"event\":\"done\",\"name\":\"nightly-1\",\"version\":7,\"time\":\"noon\"}");
    assertThat(scene.condition("Ready")).startsWith("False Restoring");
    assertThat(scene.condition("Available")).startsWith("False");

    scene.agenda = Agenda.NONE;
    assertThat(scene.remove()).isEmpty();
    assertThat(scene.condition("Ready")).startsWith("True");
    assertThat(scene.remove()).containsExactly("Job bank-restore");
    assertThat(scene.plan().steps()).isEmpty();
    assertThat(scene.condition("Restored"))
        .isEqualTo("True Complete: restored to version 7 of noon, from backup nightly-1");
  }

  @Test
  void badBackupIsNamedAndACorrectedSourceGetsANewJob() {
    scene.spec.restore = new Restore(null, CLAIM, "bad", null);
    scene.write();
    scene.run(
        Task.RESTORE,
        State.FAILED,
        "{\"event\":\"failed\",\"reason\":\"Altered\",\"message\":\"file 1 differs\"}");
    assertThat(scene.plan().steps()).isEmpty();
    assertThat(scene.condition("Ready")).startsWith("False RestoreFailed: Altered: file 1 differs");
    scene.spec.restore = new Restore(null, CLAIM, null, "2026-12-21T15:30:00Z");
    assertThat(scene.remove()).containsExactly("Job bank-restore");
    scene.write();
    assertThat(arguments()).contains("--time=2026-12-21T15:30:00Z").doesNotContain("--backup=bad");
  }

  @Test
  void clusterThatFoundItsOwnDataLoadsNothingAndSaysSo() {
    scene.spec.restore = new Restore(null, CLAIM, null, null);
    scene.agenda = Agenda.NONE;
    assertThat(scene.plan()).isEqualTo(Plan.idle(Verdict.READY));
    assertThat(scene.condition("Restored")).startsWith("False HadData");
  }

  private List<String> arguments() {
    return ((Job) scene.tasks.get(Task.RESTORE).object())
        .getSpec()
        .getTemplate()
        .getSpec()
        .getContainers()
        .get(0)
        .getArgs();
  }
}
