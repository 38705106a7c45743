package io.aloha.chaos.simulator.scenario;

import static io.aloha.chaos.simulator.scenario.Scenario.LEFT;
import static io.aloha.chaos.simulator.scenario.Scenario.RIGHT;
import static io.aloha.chaos.simulator.workload.WorkloadCommand.append;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.workload.WorkloadCommand;
import io.aloha.chaos.simulator.world.SimulatedClusterSpec;
import io.aloha.chaos.simulator.world.SimulatedMachine;
import io.aloha.chaos.simulator.world.SimulatedNetwork;
import io.aloha.cluster.membership.Role;
import io.aloha.cluster.membership.SlotLayout;
import io.aloha.engine.message.StoredRecord;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReshardingTest {
  private static final String VALUE = "x".repeat(10_000);

  @ParameterizedTest
  @CsvSource({"1, 2", "2, 1", "2, 4", "3, 1"})
  void everyStepSurvivesAPowerCutOfTheWholeCluster(int from, int to) {
    Scenario script = new Scenario(from, 2, 1, 2);
    reshard(script, to);
    for (int element = 1; !script.cluster.atFullStrength(); element++) {
      script.commit("fe-0", append(LEFT, element), append(RIGHT, element));
      SlotLayout before = script.membership().layout();
      script.await(
          "a step",
          () -> !script.membership().layout().equals(before) || script.cluster.atFullStrength());
      if (!script.cluster.atFullStrength()) {
        String[] all =
            script.cluster.wanted().stream().map(SimulatedMachine::name).toArray(String[]::new);
        script.cutPower(all);
        script.start(all);
      }
    }
    script.finish();
  }

  @Test
  void newPartitionThatFailsIsDroppedAndStopsNobody() {
    Scenario script = new Scenario(1, 1, 1, 1);
    reshard(script, 2);
    script.awaitRole("be-1-0", Role.PRIMARY);
    script.wipe("be-1-0");
    script.awaitRemoval("be-1-0");
    script.commit("fe-0", append(RIGHT, 1));
    assertThat(script.membership().partitions()).isEqualTo(1);
    script.finish();
  }

  @Test
  void retiredVolumeBringsNoKeyBack() {
    Scenario script = new Scenario(2, 2, 1, 1);
    script.commit("fe-0", WorkloadCommand.set("a", "old"));
    reshard(script, 1);
    script.awaitFullStrength();
    script.commit("fe-0", WorkloadCommand.delete("a"));
    reshard(script, 2);
    script.awaitFullStrength();
    assertThat(script.read("fe-0", "a")).isEmpty();
    script.finish();
  }

  @Test
  void lostMembershipIsRebuiltInTheMiddleOfAMove() {
    Scenario script = new Scenario(2, 2, 1, 1);
    script.commit("fe-0", append(LEFT, 1), append(RIGHT, 1));
    reshard(script, 3);
    script.awaitDelivery("be-1-0", "be-2", StoredRecord.Inputs.class);
    script.cluster.store().loseMembership();
    script.kill("em-0");
    script.finish();
  }

  @Test
  void shrinkThatWouldNotFitIsRefusedUntilItDoes() {
    Scenario script =
        new Scenario(new SimulatedClusterSpec(2, 1, 1, 1, Scenario.RARE_CHECKPOINTS), 1 << 20, 1);
    IntStream.range(0, 100)
        .forEach(i -> script.commit("fe-0", WorkloadCommand.set("key" + i, VALUE)));
    reshard(script, 1);
    script.pass(10_000);
    assertThat(script.memberships())
        .singleElement()
        .satisfies(
            next -> {
              assertThat(next.agenda().refusal()).contains("would not fit in 1 partition");
              assertThat(next.layout().isBalancedOver(2)).isTrue();
            });
    IntStream.range(0, 60).forEach(i -> script.commit("fe-0", WorkloadCommand.delete("key" + i)));
    script.awaitFullStrength();
    assertThat(script.read("fe-0", "key99")).isEqualTo(VALUE);
    script.finish();
  }

  /** All of the source's keys are in one slot, which the estimate cannot know. */
  @Test
  void moveThatFillsItsTargetIsGivenUp() {
    Scenario script =
        new Scenario(new SimulatedClusterSpec(3, 1, 1, 1, Scenario.RARE_CHECKPOINTS), 4 << 20, 1);
    IntStream.range(0, 200)
        .forEach(
            i ->
                script.commit(
                    "fe-0",
                    WorkloadCommand.set("{a}" + i, VALUE),
                    WorkloadCommand.set("{b}" + i, VALUE)));
    reshard(script, 2);
    script.await("a refusal", () -> !script.membership().agenda().refusal().isEmpty());
    assertThat(script.membership().cause())
        .contains("gave up moving", "partition 0 has too little");
    reshard(script, 3);
    script.awaitFullStrength();
    assertThat(script.commit("fe-0", new WorkloadCommand(WorkloadCommand.Verb.DBSIZE, "", "")))
        .containsExactly("400");
    script.finish();
  }

  @Test
  void moveIntoAFullTargetPausesWithoutTheMembershipStore() {
    Scenario script =
        new Scenario(new SimulatedClusterSpec(3, 1, 1, 1, Scenario.RARE_CHECKPOINTS), 16 << 20, 1);
    IntStream.range(0, 800)
        .forEach(
            i ->
                script.commit(
                    "fe-0",
                    WorkloadCommand.set("{a}" + i, VALUE),
                    WorkloadCommand.set("{b}" + i, VALUE)));
    reshard(script, 2);
    script.awaitDelivery("be-2-0", "be-0", StoredRecord.Inputs.class);
    SimulatedNetwork.Obstacle outage = script.cluster.store().becomeUnreachable();
    script.pass(1_000);
    IntStream.range(0, 100).forEach(i -> script.commit("fe-0", WorkloadCommand.delete("none")));
    assertThat(script.disk("be-0-0").logBytes() + script.disk("be-0-0").checkpointBytes())
        .as("of 16 MB in all")
        .isLessThan(15_700_000);
    reshard(script, 3);
    outage.lift();
    script.finish();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void forcedRecoveryOfEitherEndOfAMoveLetsTheReshardFinish(int lost) {
    Scenario script = new Scenario(2, 1, 1, 1);
    script.commit("fe-0", append(LEFT, 1), WorkloadCommand.set("a", "moving"));
    reshard(script, 3);
    script.awaitDelivery("be-1-0", "be-2", StoredRecord.Inputs.class);
    script.wipe("be-" + lost + "-0");
    script.start("be-" + lost + "-0");
    script.pass(1_000);
    assertThat(script.forceRecovery(lost, true).possible()).isTrue();
    script.awaitFullStrength();
    assertThat(script.read("fe-0", "a")).isEqualTo(lost == 1 ? "" : "moving");
    script.finish();
  }

  private static void reshard(Scenario script, int partitions) {
    script.cluster.reshape(script.cluster.shape().withPartitions(partitions));
  }
}
