package io.aloha.operator.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.crds.AlohaBackup;
import io.aloha.crds.AlohaBackupSpec;
import io.aloha.crds.AlohaBackupStatus;
import io.aloha.crds.BackupLocationSpec;
import io.aloha.crds.BackupPolicySpec;
import io.aloha.operator.observe.BackupObservation;
import io.aloha.operator.observe.BackupTaskReport;
import io.aloha.operator.observe.ObservedTask;
import io.aloha.operator.observe.ObservedTask.State;
import io.aloha.operator.plan.backup.BackupResourcePlanner;
import io.aloha.operator.plan.step.PlanStep;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BackupResourcePlannerTest {
  private static final BackupLocationSpec BUCKET =
      new BackupLocationSpec(
          new BackupLocationSpec.S3("bucket", "bank", "http://s3/$(HOME)", null, "keys", null),
          null);

  private final ClusterFixture fixture = ClusterFixture.settled();
  private final AlohaBackup backup = AlohaBackup.of("bank", "a.b-".repeat(47) + "yz");
  private ObservedTask job;

  @BeforeEach
  void apply() {
    backup.getMetadata().setUid("0123456789");
    fixture.spec.backup = new BackupPolicySpec();
    fixture.spec.backup.to = BUCKET;
    fixture.report();
  }

  @Test
  void backupFollowsItsJobToTheEndAndThenDropsIt() {
    start();
    run(State.RUNNING, "{\"event\":\"progress\",\"percent\":42,\"keys\":12,\"bytes\":99}");
    assertThat(backup.getStatus())
        .extracting("phase", "percent", "keys")
        .containsExactly("Running", 42, 12L);
    run(State.WAITING, "");
    assertThat(backup.getStatus().phase()).isEqualTo("Running");
    run(
        State.SUCCEEDED,
        "{\"event\":\"done\",\"version\":7,\"time\":\"noon\",\"keys\":20,\"bytes\":200}");
    AlohaBackupStatus complete = backup.getStatus();
    assertThat(complete)
        .extracting("phase", "percent", "version", "time", "location")
        .containsExactly("Complete", 100, 7L, "noon", BUCKET);
    assertThat(pass()).singleElement().isInstanceOf(PlanStep.Remove.class);
    job = null;
    assertThat(pass()).isEmpty();
    assertThat(backup.getStatus()).isEqualTo(complete);
  }

  @Test
  void longestNameGivesValidNamesAndUsersTextIsNotExpanded() {
    Job written = start();
    assertThat(written.getMetadata().getName()).matches("[a-z0-9][-a-z0-9]{0,56}");
    assertThat(backup.getStatus().storedAs()).hasSizeLessThanOrEqualTo(200);
    Container tool = written.getSpec().getTemplate().getSpec().getContainers().get(0);
    assertThat(tool.getArgs())
        .contains("--to=s3://bucket/bank", "--s3-endpoint=http://s3/$$(HOME)");
    assertThat(tool.getEnv()).contains(new EnvVar("AWS_EC2_METADATA_DISABLED", "true", null));
  }

  @Test
  void backupWaitsForAPlaceAndForItsCluster() {
    fixture.spec.backup = null;
    assertThat(pass()).isEmpty();
    assertThat(reason()).isEqualTo("NoLocation");
    backup.setSpec(new AlohaBackupSpec("bank", BUCKET));
    fixture.members.clear();
    fixture.report();
    assertThat(pass()).isEmpty();
    assertThat(reason()).isEqualTo("ClusterUnavailable");
  }

  @Test
  void failureKeepsTheToolsReasonAndItsJob() {
    start();
    run(
        State.FAILED,
        "{\"event\":\"failed\",\"reason\":\"AccessDenied\",\"message\":\"wrong key\"}");
    assertThat(backup.getStatus().phase()).isEqualTo("Failed");
    assertThat(reason()).isEqualTo("AccessDenied");
    assertThat(pass()).isEmpty();
  }

  @Test
  void jobWhoseResultIsLostRunsAgainInsteadOfCountingAsComplete() {
    start();
    assertThat(run(State.SUCCEEDED, "")).singleElement().isInstanceOf(PlanStep.Remove.class);
    assertThat(backup.getStatus().hasEnded()).isFalse();
  }

  @Test
  void backupNeverGoesOnWithTheClustersNamesake() {
    start();
    fixture.cluster.getMetadata().setUid("another");
    run(State.RUNNING, "");
    assertThat(reason()).isEqualTo("ClusterDeleted");
    assertThat(pass()).singleElement().isInstanceOf(PlanStep.Remove.class);
  }

  private Job start() {
    assertThat(pass()).isEmpty();
    Job written = (Job) ((PlanStep.Write) pass().get(0)).object();
    job = new ObservedTask(written, State.WAITING, List.of(), null);
    return written;
  }

  private List<PlanStep> run(State state, String log) {
    job = new ObservedTask(job.object(), state, BackupTaskReport.in(log), null);
    return pass();
  }

  private List<PlanStep> pass() {
    BackupResourcePlanner.BackupPlan plan =
        BackupResourcePlanner.plan(
            new BackupObservation(backup, fixture.now, fixture.cluster, job), "node:1");
    backup.setStatus(plan.status());
    return plan.steps();
  }

  private String reason() {
    return backup.getStatus().conditions().get(0).getReason();
  }
}
