package io.aloha.chaos.simulator.scenario;

import static io.aloha.chaos.simulator.scenario.Scenario.LEFT;
import static io.aloha.chaos.simulator.scenario.Scenario.RIGHT;
import static io.aloha.chaos.simulator.scenario.Scenario.TIMEOUT_MILLIS;
import static io.aloha.chaos.simulator.workload.WorkloadCommand.append;
import static io.aloha.chaos.simulator.workload.WorkloadCommand.delete;
import static io.aloha.chaos.simulator.workload.WorkloadCommand.get;
import static io.aloha.chaos.simulator.workload.WorkloadCommand.set;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.world.SimulatedClusterSpec;
import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.commands.transaction.TransactionFailure;
import io.aloha.engine.message.RecoveryMessage.Resume;
import org.junit.jupiter.api.Test;

/** When writes are refused, they leave no trace and reads go on. */
class WriteRefusalTest {
  @Test
  void partitionBelowMinInSyncRefusesOnlyItsOwnWrites() {
    Scenario scenario =
        new Scenario(
            new SimulatedClusterSpec(
                2, 2, 1, 1, new ClusterSettings(TIMEOUT_MILLIS, 2, 300_000, 1 << 20)));
    scenario.commit("fe-0", append(LEFT, 1));
    scenario.kill("be-0-1");
    scenario.awaitDelivery("em-0", "fe-0", Resume.class);

    assertThat(scenario.attempt("fe-0", append(LEFT, 2), append(RIGHT, 2)).failure())
        .isEqualTo(TransactionFailure.TOO_FEW_REPLICAS);
    scenario.commit("fe-0", append(RIGHT, 3));
    assertThat(scenario.commit("fe-0", get(LEFT), get(RIGHT))).containsExactly("1,", "3,");

    scenario.awaitFullStrength();
    scenario.commit("fe-0", append(LEFT, 4));
    scenario.finish();
  }

  @Test
  void fullDiskRefusesWritesButServesReadsAndDeletes() {
    Scenario scenario = new Scenario(1, 2, 1, 1);
    scenario.commit("fe-0", set("old", "value"));
    scenario.disk("be-0-1").setNearlyFull(true);
    scenario.pass(TIMEOUT_MILLIS / 2);

    assertThat(scenario.attempt("fe-0", append(LEFT, 1)).failure())
        .isEqualTo(TransactionFailure.FULL);
    assertThat(scenario.read("fe-0", "old")).isEqualTo("value");
    assertThat(scenario.commit("fe-0", delete("old"))).containsExactly("1");

    scenario.disk("be-0-1").setNearlyFull(false);
    scenario.pass(TIMEOUT_MILLIS / 2);
    scenario.commit("fe-0", append(LEFT, 2));
    scenario.finish();
  }

  @Test
  void fullMemoryRefusesWritesUntilDeletesMakeRoom() {
    Scenario scenario =
        new Scenario(new SimulatedClusterSpec(1, 2, 1, 1, Scenario.RARE_CHECKPOINTS), 4 << 20, 1);
    String megabyte = "x".repeat(1 << 20);
    int stored = 0;
    while (stored < 10 && scenario.attempt("fe-0", set("big" + stored, megabyte)).committed()) {
      stored++;
    }

    assertThat(stored).isBetween(3, 6);
    assertThat(scenario.attempt("fe-0", append(LEFT, 1)).failure())
        .isEqualTo(TransactionFailure.FULL);
    assertThat(scenario.read("fe-0", "big0")).isEqualTo(megabyte);
    for (int key = 0; key < stored; key++) {
      assertThat(scenario.commit("fe-0", delete("big" + key))).containsExactly("1");
    }

    scenario.pass(TIMEOUT_MILLIS);
    scenario.commit("fe-0", append(LEFT, 2));
    scenario.finish();
  }
}
