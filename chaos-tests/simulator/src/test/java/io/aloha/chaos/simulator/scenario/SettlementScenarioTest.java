package io.aloha.chaos.simulator.scenario;

import static io.aloha.chaos.simulator.scenario.Scenario.LEFT;
import static io.aloha.chaos.simulator.scenario.Scenario.RIGHT;
import static io.aloha.chaos.simulator.scenario.Scenario.TIMEOUT_MILLIS;
import static io.aloha.chaos.simulator.workload.WorkloadCommand.append;
import static io.aloha.chaos.simulator.workload.WorkloadCommand.get;
import static io.aloha.chaos.simulator.workload.WorkloadCommand.set;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.workload.RecordedCall;
import io.aloha.chaos.simulator.world.SimulatedNetwork.Obstacle;
import io.aloha.commands.transaction.TransactionFailure;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.EpochMessage.Capped;
import io.aloha.engine.message.Part;
import io.aloha.engine.message.RecoveryMessage.Resume;
import io.aloha.engine.message.RecoveryMessage.Settle;
import io.aloha.engine.message.RecoveryMessage.Settled;
import io.aloha.engine.message.StoredRecord.Commit;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Schedules in which a recovery could keep half a batch, or cut one that was acknowledged. */
class SettlementScenarioTest {
  @Test
  void secondRecoveryRemembersTheFrontEndThatTheFirstExpelled() {
    Scenario scenario = new Scenario(1, 2, 2, 2);
    Obstacle commits = scenario.hold("em-0", "be", Commit.class);
    scenario.commit("fe-1", set("acknowledged", "yes"));
    scenario.kill("fe-1", "em-0");
    scenario.discard(commits);

    scenario.awaitDelivery("em-1", "fe-0", Settle.class);
    scenario.kill("em-1");
    scenario.start("em-0");

    scenario.awaitDelivery("em-0", "fe-0", Settle.class);
    assertThat(scenario.read("fe-0", "acknowledged")).isEqualTo("yes");
    scenario.finish();
  }

  @Test
  void oldPartDoesNotMakeABatchWithTheSameNumberLookWhole() {
    Scenario scenario = new Scenario(2, 1, 2, 2);
    Obstacle right = scenario.hold("fe-0", "be-1-0", Part.class);
    scenario.send("fe-0", append(LEFT, 1), append(RIGHT, 1));
    Part first = scenario.awaitDelivery("fe-0", "be-0-0", Part.class);

    scenario.hold("fe-0", "be-0-0", Part.class);
    scenario.kill("em-1");
    scenario.awaitDelivery("em-0", "fe-0", Settle.class);
    right.lift();
    scenario.awaitDelivery("em-0", "fe-0", Resume.class);
    Part again = scenario.awaitDelivery("fe-0", "be-1-0", Part.class);
    assertThat(again.batch()).isEqualTo(first.batch());
    scenario.kill("fe-0");

    assertThat(scenario.commit("fe-1", get(LEFT), get(RIGHT))).containsExactly("", "");
    scenario.finish();
  }

  @Test
  void batchesAfterACutSurviveALaterSettlement() {
    Scenario scenario = new Scenario(2, 1, 2, 2);
    Obstacle right = scenario.hold("fe-0", "be-1-0", Part.class);
    RecordedCall cut = scenario.send("fe-0", append(LEFT, 1), append(RIGHT, 1));
    scenario.awaitDelivery("fe-0", "be-0-0", Part.class);
    scenario.kill("em-1");
    scenario.awaitDelivery("em-0", "fe-0", Settle.class);
    right.lift();
    scenario.awaitCommit(cut);
    assertThat(scenario.deliveries("fe-0", "be-0-0", Part.class))
        .extracting(Part::batch)
        .containsExactly(1L, 1L);

    scenario.pass(TIMEOUT_MILLIS / 2);
    Obstacle commits = scenario.hold("em-0", "be", Commit.class);
    scenario.commit("fe-0", set("acknowledged", "yes"));
    scenario.kill("fe-0", "em-0");
    scenario.discard(commits);
    scenario.start("em-0");

    assertThat(scenario.awaitDelivery("fe-1", "em-0", Settled.class).lastBatches())
        .containsExactly(2L);
    assertThat(scenario.commit("fe-1", get(LEFT), get("acknowledged")))
        .containsExactly("1,", "yes");
    scenario.finish();
  }

  @Test
  void epochThatOnlySomeReplicasCappedIsStillOpen() {
    Scenario scenario = new Scenario(1, 2, 1, 2);
    scenario.hold("em-0", "be-0-1", Cap.class);
    RecordedCall write = scenario.send("fe-0", append(LEFT, 1));
    long epoch = scenario.awaitDelivery("be-0-0", "em-0", Capped.class).epoch();
    scenario.pass(TIMEOUT_MILLIS / 2);
    assertThat(write.waiting()).isTrue();

    scenario.kill("em-0");

    assertThat(scenario.awaitDelivery("em-1", "be-0-1", Cap.class).epoch())
        .isGreaterThanOrEqualTo(epoch);
    assertThat(scenario.deliveries("em-1", "be-0-1", Cap.class).get(0).epoch()).isEqualTo(epoch);
    scenario.awaitCommit(write);
    assertThat(scenario.read("fe-0", LEFT)).isEqualTo("1,");
    scenario.finish();
  }

  @Test
  void epochWhoseCapsDifferIsStillOpen() {
    Scenario scenario = new Scenario(2, 1, 1, 2);
    Obstacle firstCap = scenario.hold("em-0", "be-1-0", Cap.class);
    RecordedCall write = scenario.send("fe-0", append(LEFT, 1), append(RIGHT, 1));
    scenario.awaitDelivery("be-0-0", "em-0", Capped.class);
    scenario.cutPower("be-1-0");
    firstCap.lift();

    scenario.hold("em-0", "be-0-0", Cap.class);
    scenario.start("be-1-0");
    scenario.awaitDelivery("be-1-0", "em-0", Capped.class);
    Cap keeping = scenario.deliveries("em-0", "be-0-0", Cap.class).get(0);
    assertThat(scenario.deliveries("em-0", "be-1-0", Cap.class))
        .anyMatch(
            cutting ->
                cutting.epoch() == keeping.epoch() && !cutting.kept().equals(keeping.kept()));
    scenario.kill("em-0");

    scenario.awaitCommit(write);
    assertThat(scenario.commit("fe-0", get(LEFT), get(RIGHT))).containsExactly("1,", "1,");
    scenario.finish();
  }

  @Test
  void readsTakenWhileExpelledNeverSeeAnOldEpoch() {
    Scenario scenario = new Scenario(1, 2, 2, 1);
    Obstacle split = scenario.isolate("fe-1");
    scenario.awaitRemoval("fe-1");
    scenario.commit("fe-0", append(LEFT, 1));

    List<RecordedCall> reads = new ArrayList<>(List.of(scenario.send("fe-1", get(LEFT))));
    split.lift();
    while (reads.stream().noneMatch(RecordedCall::committed) && reads.size() < 5_000) {
      reads.add(scenario.send("fe-1", get(LEFT)));
      scenario.pass(1);
    }

    assertThat(reads.get(0).failure()).isEqualTo(TransactionFailure.EXPELLED);
    assertThat(reads)
        .filteredOn(RecordedCall::committed)
        .isNotEmpty()
        .allMatch(read -> read.replies().equals(List.of("1,")));
    scenario.finish();
  }

  @Test
  void readAfterAnUnknownOutcomeAtTheSameFrontEndIsTheLastWord() {
    Scenario scenario = new Scenario(1, 1, 1, 1);
    scenario.machine("be-0-0").setDiskLagMicros(4 * TIMEOUT_MILLIS * 1_000);
    Obstacle silence =
        scenario
            .cluster
            .network()
            .cut((from, to) -> from.name().equals("be-0-0") && to.name().equals("em-0"));
    List<RecordedCall> writes = new ArrayList<>();
    for (int element = 1; element <= 3; element++) {
      writes.add(scenario.send("fe-0", append(LEFT, element)));
      scenario.pass(5);
    }
    assertThat(writes)
        .allMatch(write -> scenario.awaitEnd(write).failure() == TransactionFailure.UNKNOWN);
    scenario.machine("be-0-0").setDiskLagMicros(0);
    silence.lift();
    scenario.pass(TIMEOUT_MILLIS / 2);

    assertThat(scenario.read("fe-0", LEFT)).isEqualTo("1,2,3,");
    scenario.finish();
  }

  @Test
  void expelledFrontEndTellsWhatItSentFromWhatDidNotRun() {
    Scenario scenario = new Scenario(1, 2, 2, 1);
    RecordedCall sent = scenario.send("fe-1", append(LEFT, 1));
    scenario.awaitDelivery("fe-1", "be", Part.class);
    Obstacle split = scenario.isolate("fe-1");
    RecordedCall read = scenario.send("fe-1", get(LEFT));
    scenario.awaitDelivery("em-0", "fe-0", Resume.class);
    split.lift();

    assertThat(scenario.awaitEnd(sent).failure()).isEqualTo(TransactionFailure.UNKNOWN);
    assertThat(scenario.awaitEnd(read).failure()).isEqualTo(TransactionFailure.EXPELLED);
    scenario.finish();
  }
}
