package io.aloha.chaos.simulator.scenario;

import static io.aloha.chaos.simulator.scenario.Scenario.EAGER_CHECKPOINTS;
import static io.aloha.chaos.simulator.scenario.Scenario.LEFT;
import static io.aloha.chaos.simulator.scenario.Scenario.TIMEOUT_MILLIS;
import static io.aloha.chaos.simulator.workload.WorkloadCommand.append;
import static io.aloha.chaos.simulator.workload.WorkloadCommand.get;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.world.SimulatedClusterSpec;
import io.aloha.cluster.membership.Role;
import io.aloha.commands.transaction.TransactionFailure;
import io.aloha.engine.message.DataMessage.Copy;
import io.aloha.engine.message.DataMessage.Stage;
import io.aloha.engine.message.RecoveryMessage.Resume;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Which replicas stay in sync when back ends restart, and how the others return. */
class BackEndRestartTest {
  @Test
  void restartedReplicaLeavesIfAnotherStayedUpAndCatchesUpFromTheLog() {
    Scenario script = new Scenario(1, 2, 1, 1);
    script.commit("fe-0", append(LEFT, 1));
    script.kill("be-0-0");
    script.commit("fe-0", append(LEFT, 2));

    script.awaitFullStrength();

    assertThat(script.rolesOf("be-0-0")).containsExactly(Role.LEARNER, Role.JOINING, Role.BACKUP);
    assertThat(stagesCopiedTo(script, "be-0-0"))
        .contains(Stage.LOG_END)
        .doesNotContain(Stage.SNAPSHOT);
    script.finish();
  }

  @Test
  void replicaBehindItsPrimarysCheckpointCatchesUpFromASnapshot() {
    Scenario script = new Scenario(new SimulatedClusterSpec(1, 2, 1, 1, EAGER_CHECKPOINTS));
    script.kill("be-0-1");
    script.commit("fe-0", append(LEFT, 1));
    script.pass(TIMEOUT_MILLIS);

    script.awaitFullStrength();

    assertThat(stagesCopiedTo(script, "be-0-1")).contains(Stage.SNAPSHOT_END);
    script.wipe("be-0-0");
    assertThat(script.read("fe-0", LEFT)).isEqualTo("1,");
    script.finish();
  }

  @Test
  void coldStartWaitsForEveryReplica() {
    Scenario script = new Scenario(1, 2, 1, 1);
    script.commit("fe-0", append(LEFT, 1));
    script.cutPower("be-0-0", "be-0-1", "fe-0", "em-0");

    script.start("be-0-0", "fe-0", "em-0");
    script.pass(3 * TIMEOUT_MILLIS);
    assertThat(script.memberships()).isEmpty();
    script.start("be-0-1");

    assertThat(script.read("fe-0", LEFT)).isEqualTo("1,");
    assertThat(script.rolesOf("be-0-1")).containsExactly(Role.BACKUP);
    script.finish();
  }

  @Test
  void coldStartGoesOnWithoutAReplicaThatStaysAway() {
    Scenario script = new Scenario(1, 2, 1, 1);
    script.commit("fe-0", append(LEFT, 1));
    script.cutPower("be-0-0", "be-0-1");

    script.start("be-0-1");
    script.awaitRemoval("be-0-0");
    script.awaitDelivery("em-0", "fe-0", Resume.class);

    assertThat(script.read("fe-0", LEFT)).isEqualTo("1,");
    script.finish();
  }

  @Test
  void replicaWhoseLastCapWasDamagedLeavesAtAColdStart() {
    Scenario script = new Scenario(1, 2, 1, 1);
    script.commit("fe-0", append(LEFT, 1));
    script.cutPower("be-0-0", "be-0-1", "fe-0", "em-0");
    script.disk("be-0-0").loseTail(2);

    script.start("be-0-0", "be-0-1", "fe-0", "em-0");
    script.awaitNextVersion();

    assertThat(script.inSync(0)).containsExactly("be-0-1");
    assertThat(script.read("fe-0", LEFT)).isEqualTo("1,");
    script.finish();
  }

  @Test
  void volumeWithAnUnknownIdIsEmptyWhateverItsName() {
    Scenario script = new Scenario(1, 2, 1, 1);
    script.commit("fe-0", append(LEFT, 1));
    script.kill("be-0-1");
    script.wipe("be-0-0");

    script.start("be-0-0");
    assertThat(script.attempt("fe-0", get(LEFT)).failure())
        .isEqualTo(TransactionFailure.CLUSTER_DOWN);
    script.pass(10 * TIMEOUT_MILLIS);
    assertThat(script.memberships()).isEmpty();

    script.awaitFullStrength();
    assertThat(script.read("fe-0", LEFT)).isEqualTo("1,");
    script.finish();
  }

  @Test
  void replicaIsRemovedOnlyAfterOneThatStaysHasAnswered() {
    Scenario script = new Scenario(1, 2, 1, 1);
    script.cutPower("be-0-0");
    script.kill("be-0-1");

    script.pass(5 * TIMEOUT_MILLIS);

    assertThat(script.inSync(0)).containsExactly("be-0-0", "be-0-1");
    script.finish();
  }

  @Test
  void nodeThatKeepsFailingIsReadmittedLaterEachTime() {
    Scenario script = new Scenario(1, 2, 1, 1);
    List<Long> waits = new ArrayList<>();
    for (int failure = 0; failure < 4; failure++) {
      script.kill("be-0-1");
      script.awaitRemoval("be-0-1");
      long removedAt = script.nowMillis();
      script.start("be-0-1");
      script.commit("fe-0", append(LEFT, failure));
      script.await("readmission", () -> script.membership().member("be-0-1").isPresent());
      waits.add(script.nowMillis() - removedAt);
    }

    assertThat(waits).isSorted();
    assertThat(waits.get(0)).isLessThan(TIMEOUT_MILLIS);
    assertThat(waits.get(3)).isGreaterThanOrEqualTo(4 * TIMEOUT_MILLIS);
    script.finish();
  }

  private static List<Stage> stagesCopiedTo(Scenario script, String learner) {
    return script.deliveries("be", learner, Copy.class).stream().map(Copy::stage).toList();
  }
}
