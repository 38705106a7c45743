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
    Scenario script = new Scenario(1, 2, 2, 2);
    Obstacle commits = script.hold("em-0", "be", Commit.class);
    script.commit("fe-1", set("acknowledged", "yes"));
    script.kill("fe-1", "em-0");
    script.discard(commits);

    script.awaitDelivery("em-1", "fe-0", Settle.class);
    script.kill("em-1");
    script.start("em-0");

    script.awaitDelivery("em-0", "fe-0", Settle.class);
    assertThat(script.read("fe-0", "acknowledged")).isEqualTo("yes");
    script.finish();
  }

  @Test
  void oldPartDoesNotMakeABatchWithTheSameNumberLookWhole() {
    Scenario script = new Scenario(2, 1, 2, 2);
    Obstacle right = script.hold("fe-0", "be-1-0", Part.class);
    script.send("fe-0", append(LEFT, 1), append(RIGHT, 1));
    Part first = script.awaitDelivery("fe-0", "be-0-0", Part.class);

    script.hold("fe-0", "be-0-0", Part.class);
    script.kill("em-1");
    script.awaitDelivery("em-0", "fe-0", Settle.class);
    right.lift();
    script.awaitDelivery("em-0", "fe-0", Resume.class);
    Part again = script.awaitDelivery("fe-0", "be-1-0", Part.class);
    assertThat(again.batch()).isEqualTo(first.batch());
    script.kill("fe-0");

    assertThat(script.commit("fe-1", get(LEFT), get(RIGHT))).containsExactly("", "");
    script.finish();
  }

  @Test
  void batchesAfterACutSurviveALaterSettlement() {
    Scenario script = new Scenario(2, 1, 2, 2);
    Obstacle right = script.hold("fe-0", "be-1-0", Part.class);
    RecordedCall cut = script.send("fe-0", append(LEFT, 1), append(RIGHT, 1));
    script.awaitDelivery("fe-0", "be-0-0", Part.class);
    script.kill("em-1");
    script.awaitDelivery("em-0", "fe-0", Settle.class);
    right.lift();
    script.awaitCommit(cut);
    assertThat(script.deliveries("fe-0", "be-0-0", Part.class))
        .extracting(Part::batch)
        .containsExactly(1L, 1L);

    script.pass(TIMEOUT_MILLIS / 2);
    Obstacle commits = script.hold("em-0", "be", Commit.class);
    script.commit("fe-0", set("acknowledged", "yes"));
    script.kill("fe-0", "em-0");
    script.discard(commits);
    script.start("em-0");

    assertThat(script.awaitDelivery("fe-1", "em-0", Settled.class).lastBatches())
        .containsExactly(2L);
    assertThat(script.commit("fe-1", get(LEFT), get("acknowledged"))).containsExactly("1,", "yes");
    script.finish();
  }

  @Test
  void epochThatOnlySomeReplicasCappedIsStillOpen() {
    Scenario script = new Scenario(1, 2, 1, 2);
    script.hold("em-0", "be-0-1", Cap.class);
    RecordedCall write = script.send("fe-0", append(LEFT, 1));
    long epoch = script.awaitDelivery("be-0-0", "em-0", Capped.class).epoch();
    script.pass(TIMEOUT_MILLIS / 2);
    assertThat(write.waiting()).isTrue();

    script.kill("em-0");

    assertThat(script.awaitDelivery("em-1", "be-0-1", Cap.class).epoch())
        .isGreaterThanOrEqualTo(epoch);
    assertThat(script.deliveries("em-1", "be-0-1", Cap.class).get(0).epoch()).isEqualTo(epoch);
    script.awaitCommit(write);
    assertThat(script.read("fe-0", LEFT)).isEqualTo("1,");
    script.finish();
  }

  @Test
  void epochWhoseCapsDifferIsStillOpen() {
    Scenario script = new Scenario(2, 1, 1, 2);
    Obstacle firstCap = script.hold("em-0", "be-1-0", Cap.class);
    RecordedCall write = script.send("fe-0", append(LEFT, 1), append(RIGHT, 1));
    script.awaitDelivery("be-0-0", "em-0", Capped.class);
    script.cutPower("be-1-0");
    firstCap.lift();

    script.hold("em-0", "be-0-0", Cap.class);
    script.start("be-1-0");
    script.awaitDelivery("be-1-0", "em-0", Capped.class);
    Cap keeping = script.deliveries("em-0", "be-0-0", Cap.class).get(0);
    assertThat(script.deliveries("em-0", "be-1-0", Cap.class))
        .anyMatch(
            cutting ->
                cutting.epoch() == keeping.epoch() && !cutting.kept().equals(keeping.kept()));
    script.kill("em-0");

    script.awaitCommit(write);
    assertThat(script.commit("fe-0", get(LEFT), get(RIGHT))).containsExactly("1,", "1,");
    script.finish();
  }

  @Test
  void readsTakenWhileExpelledNeverSeeAnOldEpoch() {
    Scenario script = new Scenario(1, 2, 2, 1);
    Obstacle split = script.isolate("fe-1");
    script.awaitRemoval("fe-1");
    script.commit("fe-0", append(LEFT, 1));

    List<RecordedCall> reads = new ArrayList<>(List.of(script.send("fe-1", get(LEFT))));
    split.lift();
    while (reads.stream().noneMatch(RecordedCall::committed) && reads.size() < 5_000) {
      reads.add(script.send("fe-1", get(LEFT)));
      script.pass(1);
    }

    assertThat(reads.get(0).failure()).isEqualTo(TransactionFailure.EXPELLED);
    assertThat(reads)
        .filteredOn(RecordedCall::committed)
        .isNotEmpty()
        .allMatch(read -> read.replies().equals(List.of("1,")));
    script.finish();
  }

  @Test
  void readAfterAnUnknownOutcomeAtTheSameFrontEndIsTheLastWord() {
    Scenario script = new Scenario(1, 1, 1, 1);
    script.machine("be-0-0").setDiskLagMicros(4 * TIMEOUT_MILLIS * 1_000);
    Obstacle silence =
        script
            .cluster
            .network()
            .cut((from, to) -> from.name().equals("be-0-0") && to.name().equals("em-0"));
    List<RecordedCall> writes = new ArrayList<>();
    for (int element = 1; element <= 3; element++) {
      writes.add(script.send("fe-0", append(LEFT, element)));
      script.pass(5);
    }
    assertThat(writes)
        .allMatch(write -> script.awaitEnd(write).failure() == TransactionFailure.UNKNOWN);
    script.machine("be-0-0").setDiskLagMicros(0);
    silence.lift();
    script.pass(TIMEOUT_MILLIS / 2);

    assertThat(script.read("fe-0", LEFT)).isEqualTo("1,2,3,");
    script.finish();
  }

  @Test
  void expelledFrontEndTellsWhatItSentFromWhatDidNotRun() {
    Scenario script = new Scenario(1, 2, 2, 1);
    RecordedCall sent = script.send("fe-1", append(LEFT, 1));
    script.awaitDelivery("fe-1", "be", Part.class);
    Obstacle split = script.isolate("fe-1");
    RecordedCall read = script.send("fe-1", get(LEFT));
    script.awaitDelivery("em-0", "fe-0", Resume.class);
    split.lift();

    assertThat(script.awaitEnd(sent).failure()).isEqualTo(TransactionFailure.UNKNOWN);
    assertThat(script.awaitEnd(read).failure()).isEqualTo(TransactionFailure.EXPELLED);
    script.finish();
  }
}
