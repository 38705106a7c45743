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
    Scenario scenario = new Scenario(1, 2, 1, 1);
    scenario.commit("fe-0", append(LEFT, 1));
    scenario.kill("be-0-0");
    scenario.commit("fe-0", append(LEFT, 2));

    scenario.awaitFullStrength();

    assertThat(scenario.rolesOf("be-0-0")).containsExactly(Role.LEARNER, Role.JOINING, Role.BACKUP);
    assertThat(stagesCopiedTo(scenario, "be-0-0"))
        .contains(Stage.LOG_END)
        .doesNotContain(Stage.SNAPSHOT);
    scenario.finish();
  }

  @Test
  void replicaBehindItsPrimarysCheckpointCatchesUpFromASnapshot() {
    Scenario scenario = new Scenario(new SimulatedClusterSpec(1, 2, 1, 1, EAGER_CHECKPOINTS));
    scenario.kill("be-0-1");
    scenario.commit("fe-0", append(LEFT, 1));
    scenario.pass(TIMEOUT_MILLIS);

    scenario.awaitFullStrength();

    assertThat(stagesCopiedTo(scenario, "be-0-1")).contains(Stage.SNAPSHOT_END);
    scenario.wipe("be-0-0");
    assertThat(scenario.read("fe-0", LEFT)).isEqualTo("1,");
    scenario.finish();
  }

  @Test
  void coldStartWaitsForEveryReplica() {
    Scenario scenario = new Scenario(1, 2, 1, 1);
    scenario.commit("fe-0", append(LEFT, 1));
    scenario.cutPower("be-0-0", "be-0-1", "fe-0", "em-0");

    scenario.start("be-0-0", "fe-0", "em-0");
    scenario.pass(3 * TIMEOUT_MILLIS);
    assertThat(scenario.memberships()).isEmpty();
    scenario.start("be-0-1");

    assertThat(scenario.read("fe-0", LEFT)).isEqualTo("1,");
    assertThat(scenario.rolesOf("be-0-1")).containsExactly(Role.BACKUP);
    scenario.finish();
  }

  @Test
  void coldStartGoesOnWithoutAReplicaThatStaysAway() {
    Scenario scenario = new Scenario(1, 2, 1, 1);
    scenario.commit("fe-0", append(LEFT, 1));
    scenario.cutPower("be-0-0", "be-0-1");

    scenario.start("be-0-1");
    scenario.awaitRemoval("be-0-0");
    scenario.awaitDelivery("em-0", "fe-0", Resume.class);

    assertThat(scenario.read("fe-0", LEFT)).isEqualTo("1,");
    scenario.finish();
  }

  @Test
  void replicaWhoseLastCapWasDamagedLeavesAtAColdStart() {
    Scenario scenario = new Scenario(1, 2, 1, 1);
    scenario.commit("fe-0", append(LEFT, 1));
    scenario.cutPower("be-0-0", "be-0-1", "fe-0", "em-0");
    scenario.disk("be-0-0").loseTail(2);

    scenario.start("be-0-0", "be-0-1", "fe-0", "em-0");
    scenario.awaitNextVersion();

    assertThat(scenario.inSync(0)).containsExactly("be-0-1");
    assertThat(scenario.read("fe-0", LEFT)).isEqualTo("1,");
    scenario.finish();
  }

  @Test
  void volumeWithAnUnknownIdIsEmptyWhateverItsName() {
    Scenario scenario = new Scenario(1, 2, 1, 1);
    scenario.commit("fe-0", append(LEFT, 1));
    scenario.kill("be-0-1");
    scenario.wipe("be-0-0");

    scenario.start("be-0-0");
    assertThat(scenario.attempt("fe-0", get(LEFT)).failure())
        .isEqualTo(TransactionFailure.CLUSTER_DOWN);
    scenario.pass(10 * TIMEOUT_MILLIS);
    assertThat(scenario.memberships()).isEmpty();

    scenario.awaitFullStrength();
    assertThat(scenario.read("fe-0", LEFT)).isEqualTo("1,");
    scenario.finish();
  }

  @Test
  void replicaIsRemovedOnlyAfterOneThatStaysHasAnswered() {
    Scenario scenario = new Scenario(1, 2, 1, 1);
    scenario.cutPower("be-0-0");
    scenario.kill("be-0-1");

    scenario.pass(5 * TIMEOUT_MILLIS);

    assertThat(scenario.inSync(0)).containsExactly("be-0-0", "be-0-1");
    scenario.finish();
  }

  @Test
  void nodeThatKeepsFailingIsReadmittedLaterEachTime() {
    Scenario scenario = new Scenario(1, 2, 1, 1);
    List<Long> waits = new ArrayList<>();
    for (int failure = 0; failure < 4; failure++) {
      scenario.kill("be-0-1");
      scenario.awaitRemoval("be-0-1");
      long removedAt = scenario.nowMillis();
      scenario.start("be-0-1");
      scenario.commit("fe-0", append(LEFT, failure));
      scenario.await("readmission", () -> scenario.membership().member("be-0-1").isPresent());
      waits.add(scenario.nowMillis() - removedAt);
    }

    assertThat(waits).isSorted();
    assertThat(waits.get(0)).isLessThan(TIMEOUT_MILLIS);
    assertThat(waits.get(3)).isGreaterThanOrEqualTo(4 * TIMEOUT_MILLIS);
    scenario.finish();
  }

  private static List<Stage> stagesCopiedTo(Scenario scenario, String learner) {
    return scenario.deliveries("be", learner, Copy.class).stream().map(Copy::stage).toList();
  }
}
