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
    Scenario script = new Scenario(1, 1, 1, 2);
    Obstacle copying = addJoiner(script);
    Obstacle parts = script.hold("fe-0", "be-0-1", Part.class);
    RecordedCall write = script.send("fe-0", append(LEFT, 1));
    Part part = script.awaitDelivery("fe-0", "be-0-0", Part.class);

    script.kill("em-0");
    Settled settled = script.awaitDelivery("fe-0", "em-1", Settled.class);
    assertThat(settled.lastBatches()).containsExactly(part.batch());
    parts.lift();
    script.awaitCommit(write);
    assertThat(script.is("be-0-1", Role.JOINING)).isTrue();

    copying.lift();
    assertJoinerAloneHas(script, "1,");
  }

  @Test
  void noCapReachesAJoinerAheadOfABatch() {
    Scenario script = new Scenario(1, 1, 1, 1);
    Obstacle copying = addJoiner(script);
    Obstacle parts = script.hold("fe-0", "be-0-1", Part.class);
    RecordedCall write = script.send("fe-0", append(LEFT, 1));
    Part part = script.awaitDelivery("fe-0", "be-0-0", Part.class);

    script.pass(TIMEOUT_MILLIS / 2);
    assertThat(script.deliveries("em", "be-0-1", Cap.class))
        .isNotEmpty()
        .allMatch(cap -> cap.epoch() < part.epoch());
    assertThat(write.waiting()).isTrue();

    copying.lift();
    script.awaitRole("be-0-1", Role.BACKUP);
    parts.lift();
    script.awaitCommit(write);
    assertJoinerAloneHas(script, "1,");
  }

  @Test
  void frontEndAndOldPrimaryCutOffAtAPromotionServeNoOldData() {
    Scenario script = new Scenario(1, 1, 2, 1);
    script.commit("fe-1", append(LEFT, 1));
    script.setReplicas(2);
    script.awaitRole("be-0-1", Role.BACKUP);
    Obstacle split = script.isolate("fe-1", "be-0-0");

    script.commit("fe-0", append(LEFT, 2));
    assertThat(script.inSync(0)).containsExactly("be-0-1");
    RecordedCall read = script.attempt("fe-1", get(LEFT));

    assertThat(read.didNotRun()).isTrue();
    split.lift();
    script.finish();
  }

  @Test
  void recoveryStraightAfterAPromotionKeepsWhatTheSnapshotHolds() {
    Scenario script = new Scenario(new SimulatedClusterSpec(1, 1, 1, 2, EAGER_CHECKPOINTS));
    script.commit("fe-0", append(LEFT, 1));
    script.commit("fe-0", append(LEFT, 2));
    script.await("a checkpoint", () -> script.disk("be-0-0").checkpoints() > 0);
    script.setReplicas(2);
    script.awaitRole("be-0-1", Role.BACKUP);
    assertThat(script.deliveries("be-0-0", "be-0-1", Copy.class))
        .anyMatch(copy -> copy.stage() == Stage.SNAPSHOT_END);

    RecordedCall write = script.send("fe-0", append(LEFT, 3));
    script.awaitDelivery("fe-0", "be-0-1", Part.class);
    script.kill("em-0");

    script.awaitCommit(write);
    assertJoinerAloneHas(script, "1,2,3,");
  }

  /** Adds be-0-1, which stays joining until the returned obstacle is lifted. */
  private static Obstacle addJoiner(Scenario script) {
    Obstacle copying =
        script.holdWhile(() -> script.is("be-0-1", Role.JOINING), "be-0-0", "be-0-1", Copy.class);
    script.setReplicas(2);
    script.awaitRole("be-0-1", Role.JOINING);
    script.awaitDelivery("em", "fe-0", Resume.class);
    return copying;
  }

  private static void assertJoinerAloneHas(Scenario script, String list) {
    script.awaitRole("be-0-1", Role.BACKUP);
    script.wipe("be-0-0");
    assertThat(script.read("fe-0", LEFT)).isEqualTo(list);
    script.finish();
  }

  /**
   * It knows an epoch to be committed, in memory alone, and asks for it again to get its inputs.
   */
  @Test
  void epochThatALearnerCopiesAgainIsReplayedOnce() {
    Scenario script = new Scenario(2, 2, 1, 1);
    script.commit("fe-0", WorkloadCommand.set("a", "10"));
    SimulatedNetwork.Obstacle hold = script.hold("be-1", "be-0-1", StoredRecord.Inputs.class);
    script.commit("fe-0", WorkloadCommand.add("b", 5), WorkloadCommand.transfer("a", "b", 1));
    SimulatedNetwork.Obstacle cut = script.isolate("be-0-1");
    script.awaitRemoval("be-0-1");
    script.awaitDelivery("em", "fe", RecoveryMessage.Resume.class);
    script.discard(hold);
    cut.lift();
    script.awaitFullStrength();
    script.kill("be-0-1");
    script.awaitFullStrength();

    script.finish();
  }

  @Test
  void joinerLetsItsPrimaryReplaceADamagedLog() {
    Scenario script = new Scenario(1, 2, 1, 1);
    script.kill("be-0-1");
    script.commit("fe-0", append(LEFT, 1));
    SimulatedNetwork.Obstacle hold =
        script.holdWhile(
            () -> script.is("be-0-1", Role.JOINING), "be-0-1", "be-0-0", DataMessage.Fetch.class);
    script.start("be-0-1");
    script.awaitRole("be-0-1", Role.JOINING);
    script.awaitDelivery("em", "fe", RecoveryMessage.Resume.class);
    script.commit("fe-0", append(LEFT, 2));
    script.damage("be-0-0");
    hold.lift();
    script.finish();
  }
}
