package io.aloha.chaos.simulator.scenario;

import static io.aloha.chaos.simulator.scenario.Scenario.EAGER_CHECKPOINTS;
import static io.aloha.chaos.simulator.scenario.Scenario.LEFT;
import static io.aloha.chaos.simulator.scenario.Scenario.TIMEOUT_MILLIS;
import static io.aloha.chaos.simulator.workload.WorkloadCommand.append;
import static io.aloha.chaos.simulator.workload.WorkloadCommand.get;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.workload.RecordedCall;
import io.aloha.chaos.simulator.workload.WorkloadCommand;
import io.aloha.chaos.simulator.world.SimulatedClusterSpec;
import io.aloha.chaos.simulator.world.SimulatedNetwork;
import io.aloha.chaos.simulator.world.SimulatedNetwork.Obstacle;
import io.aloha.cluster.membership.Role;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.DataMessage.Copy;
import io.aloha.engine.message.DataMessage.Stage;
import io.aloha.engine.message.Part;
import io.aloha.engine.message.RecoveryMessage;
import io.aloha.engine.message.RecoveryMessage.Resume;
import io.aloha.engine.message.RecoveryMessage.Settled;
import io.aloha.engine.message.StoredRecord;
import org.junit.jupiter.api.Test;

/** Schedules in which a replica could be promoted with something missing. */
class JoiningTest {
  @Test
  void batchThatMissedTheJoinerIsCopiedBeforeItsPromotion() {
    Scenario scenario = new Scenario(1, 1, 1, 2);
    Obstacle copying = addJoiner(scenario);
    Obstacle parts = scenario.hold("fe-0", "be-0-1", Part.class);
    RecordedCall write = scenario.send("fe-0", append(LEFT, 1));
    Part part = scenario.awaitDelivery("fe-0", "be-0-0", Part.class);

    scenario.kill("em-0");
    Settled settled = scenario.awaitDelivery("fe-0", "em-1", Settled.class);
    assertThat(settled.lastBatches()).containsExactly(part.batch());
    parts.lift();
    scenario.awaitCommit(write);
    assertThat(scenario.is("be-0-1", Role.JOINING)).isTrue();

    copying.lift();
    assertJoinerAloneHas(scenario, "1,");
  }

  @Test
  void noCapReachesAJoinerAheadOfABatch() {
    Scenario scenario = new Scenario(1, 1, 1, 1);
    Obstacle copying = addJoiner(scenario);
    Obstacle parts = scenario.hold("fe-0", "be-0-1", Part.class);
    RecordedCall write = scenario.send("fe-0", append(LEFT, 1));
    Part part = scenario.awaitDelivery("fe-0", "be-0-0", Part.class);

    scenario.pass(TIMEOUT_MILLIS / 2);
    assertThat(scenario.deliveries("em", "be-0-1", Cap.class))
        .isNotEmpty()
        .allMatch(cap -> cap.epoch() < part.epoch());
    assertThat(write.waiting()).isTrue();

    copying.lift();
    scenario.awaitRole("be-0-1", Role.BACKUP);
    parts.lift();
    scenario.awaitCommit(write);
    assertJoinerAloneHas(scenario, "1,");
  }

  @Test
  void frontEndAndOldPrimaryCutOffAtAPromotionServeNoOldData() {
    Scenario scenario = new Scenario(1, 1, 2, 1);
    scenario.commit("fe-1", append(LEFT, 1));
    scenario.setReplicas(2);
    scenario.awaitRole("be-0-1", Role.BACKUP);
    Obstacle split = scenario.isolate("fe-1", "be-0-0");

    scenario.commit("fe-0", append(LEFT, 2));
    assertThat(scenario.inSync(0)).containsExactly("be-0-1");
    RecordedCall read = scenario.attempt("fe-1", get(LEFT));

    assertThat(read.didNotRun()).isTrue();
    split.lift();
    scenario.finish();
  }

  @Test
  void recoveryStraightAfterAPromotionKeepsWhatTheSnapshotHolds() {
    Scenario scenario = new Scenario(new SimulatedClusterSpec(1, 1, 1, 2, EAGER_CHECKPOINTS));
    scenario.commit("fe-0", append(LEFT, 1));
    scenario.commit("fe-0", append(LEFT, 2));
    scenario.await("a checkpoint", () -> scenario.disk("be-0-0").checkpoints() > 0);
    scenario.setReplicas(2);
    scenario.awaitRole("be-0-1", Role.BACKUP);
    assertThat(scenario.deliveries("be-0-0", "be-0-1", Copy.class))
        .anyMatch(copy -> copy.stage() == Stage.SNAPSHOT_END);

    RecordedCall write = scenario.send("fe-0", append(LEFT, 3));
    scenario.awaitDelivery("fe-0", "be-0-1", Part.class);
    scenario.kill("em-0");

    scenario.awaitCommit(write);
    assertJoinerAloneHas(scenario, "1,2,3,");
  }

  /** Adds be-0-1, which stays joining until the returned obstacle is lifted. */
  private static Obstacle addJoiner(Scenario scenario) {
    Obstacle copying =
        scenario.holdWhile(
            () -> scenario.is("be-0-1", Role.JOINING), "be-0-0", "be-0-1", Copy.class);
    scenario.setReplicas(2);
    scenario.awaitRole("be-0-1", Role.JOINING);
    scenario.awaitDelivery("em", "fe-0", Resume.class);
    return copying;
  }

  private static void assertJoinerAloneHas(Scenario scenario, String list) {
    scenario.awaitRole("be-0-1", Role.BACKUP);
    scenario.wipe("be-0-0");
    assertThat(scenario.read("fe-0", LEFT)).isEqualTo(list);
    scenario.finish();
  }

  /**
   * It knows an epoch to be committed, in memory alone, and asks for it again to get its inputs.
   */
  @Test
  void epochThatALearnerCopiesAgainIsReplayedOnce() {
    Scenario scenario = new Scenario(2, 2, 1, 1);
    scenario.commit("fe-0", WorkloadCommand.set("a", "10"));
    SimulatedNetwork.Obstacle hold = scenario.hold("be-1", "be-0-1", StoredRecord.Inputs.class);
    scenario.commit("fe-0", WorkloadCommand.add("b", 5), WorkloadCommand.transfer("a", "b", 1));
    SimulatedNetwork.Obstacle cut = scenario.isolate("be-0-1");
    scenario.awaitRemoval("be-0-1");
    scenario.awaitDelivery("em", "fe", RecoveryMessage.Resume.class);
    scenario.discard(hold);
    cut.lift();
    scenario.awaitFullStrength();
    scenario.kill("be-0-1");
    scenario.awaitFullStrength();

    scenario.finish();
  }

  @Test
  void joinerLetsItsPrimaryReplaceADamagedLog() {
    Scenario scenario = new Scenario(1, 2, 1, 1);
    scenario.kill("be-0-1");
    scenario.commit("fe-0", append(LEFT, 1));
    SimulatedNetwork.Obstacle hold =
        scenario.holdWhile(
            () -> scenario.is("be-0-1", Role.JOINING), "be-0-1", "be-0-0", DataMessage.Fetch.class);
    scenario.start("be-0-1");
    scenario.awaitRole("be-0-1", Role.JOINING);
    scenario.awaitDelivery("em", "fe", RecoveryMessage.Resume.class);
    scenario.commit("fe-0", append(LEFT, 2));
    scenario.damage("be-0-0");
    hold.lift();
    scenario.finish();
  }
}
