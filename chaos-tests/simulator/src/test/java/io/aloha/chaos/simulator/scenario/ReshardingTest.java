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
    Scenario scenario = new Scenario(from, 2, 1, 2);
    reshard(scenario, to);
    for (int element = 1; !scenario.cluster.atFullStrength(); element++) {
      scenario.commit("fe-0", append(LEFT, element), append(RIGHT, element));
      SlotLayout before = scenario.membership().layout();
      scenario.await(
          "a step",
          () ->
              !scenario.membership().layout().equals(before) || scenario.cluster.atFullStrength());
      if (!scenario.cluster.atFullStrength()) {
        String[] all =
            scenario.cluster.wanted().stream().map(SimulatedMachine::name).toArray(String[]::new);
        scenario.cutPower(all);
        scenario.start(all);
      }
    }
    scenario.finish();
  }

  @Test
  void newPartitionThatFailsIsDroppedAndStopsNobody() {
    Scenario scenario = new Scenario(1, 1, 1, 1);
    reshard(scenario, 2);
    scenario.awaitRole("be-1-0", Role.PRIMARY);
    scenario.wipe("be-1-0");
    scenario.awaitRemoval("be-1-0");
    scenario.commit("fe-0", append(RIGHT, 1));
    assertThat(scenario.membership().partitions()).isEqualTo(1);
    scenario.finish();
  }

  @Test
  void retiredVolumeBringsNoKeyBack() {
    Scenario scenario = new Scenario(2, 2, 1, 1);
    scenario.commit("fe-0", WorkloadCommand.set("a", "old"));
    reshard(scenario, 1);
    scenario.awaitFullStrength();
    scenario.commit("fe-0", WorkloadCommand.delete("a"));
    reshard(scenario, 2);
    scenario.awaitFullStrength();
    assertThat(scenario.read("fe-0", "a")).isEmpty();
    scenario.finish();
  }

  @Test
  void lostMembershipIsRebuiltInTheMiddleOfAMove() {
    Scenario scenario = new Scenario(2, 2, 1, 1);
    scenario.commit("fe-0", append(LEFT, 1), append(RIGHT, 1));
    reshard(scenario, 3);
    scenario.awaitDelivery("be-1-0", "be-2", StoredRecord.Inputs.class);
    scenario.cluster.store().loseMembership();
    scenario.kill("em-0");
    scenario.finish();
  }

  @Test
  void shrinkThatWouldNotFitIsRefusedUntilItDoes() {
    Scenario scenario =
        new Scenario(new SimulatedClusterSpec(2, 1, 1, 1, Scenario.RARE_CHECKPOINTS), 1 << 20, 1);
    IntStream.range(0, 100)
        .forEach(i -> scenario.commit("fe-0", WorkloadCommand.set("key" + i, VALUE)));
    reshard(scenario, 1);
    scenario.pass(10_000);
    assertThat(scenario.memberships())
        .singleElement()
        .satisfies(
            next -> {
              assertThat(next.agenda().refusal()).contains("would not fit in 1 partition");
              assertThat(next.layout().isBalancedOver(2)).isTrue();
            });
    IntStream.range(0, 60).forEach(i -> scenario.commit("fe-0", WorkloadCommand.delete("key" + i)));
    scenario.awaitFullStrength();
    assertThat(scenario.read("fe-0", "key99")).isEqualTo(VALUE);
    scenario.finish();
  }

  /** All of the source's keys are in one slot, which the estimate cannot know. */
  @Test
  void moveThatFillsItsTargetIsGivenUp() {
    Scenario scenario =
        new Scenario(new SimulatedClusterSpec(3, 1, 1, 1, Scenario.RARE_CHECKPOINTS), 4 << 20, 1);
    IntStream.range(0, 200)
        .forEach(
            i ->
                scenario.commit(
                    "fe-0",
                    WorkloadCommand.set("{a}" + i, VALUE),
                    WorkloadCommand.set("{b}" + i, VALUE)));
    reshard(scenario, 2);
    scenario.await("a refusal", () -> !scenario.membership().agenda().refusal().isEmpty());
    assertThat(scenario.membership().cause())
        .contains("gave up moving", "partition 0 has too little");
    reshard(scenario, 3);
    scenario.awaitFullStrength();
    assertThat(scenario.commit("fe-0", new WorkloadCommand(WorkloadCommand.Verb.DBSIZE, "", "")))
        .containsExactly("400");
    scenario.finish();
  }

  @Test
  void moveIntoAFullTargetPausesWithoutTheMembershipStore() {
    Scenario scenario =
        new Scenario(new SimulatedClusterSpec(3, 1, 1, 1, Scenario.RARE_CHECKPOINTS), 16 << 20, 1);
    IntStream.range(0, 800)
        .forEach(
            i ->
                scenario.commit(
                    "fe-0",
                    WorkloadCommand.set("{a}" + i, VALUE),
                    WorkloadCommand.set("{b}" + i, VALUE)));
    reshard(scenario, 2);
    scenario.awaitDelivery("be-2-0", "be-0", StoredRecord.Inputs.class);
    SimulatedNetwork.Obstacle outage = scenario.cluster.store().becomeUnreachable();
    scenario.pass(1_000);
    IntStream.range(0, 100).forEach(i -> scenario.commit("fe-0", WorkloadCommand.delete("none")));
    assertThat(scenario.disk("be-0-0").logBytes() + scenario.disk("be-0-0").checkpointBytes())
        .as("of 16 MB in all")
        .isLessThan(15_700_000);
    reshard(scenario, 3);
    outage.lift();
    scenario.finish();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void forcedRecoveryOfEitherEndOfAMoveLetsTheReshardFinish(int lost) {
    Scenario scenario = new Scenario(2, 1, 1, 1);
    scenario.commit("fe-0", append(LEFT, 1), WorkloadCommand.set("a", "moving"));
    reshard(scenario, 3);
    scenario.awaitDelivery("be-1-0", "be-2", StoredRecord.Inputs.class);
    scenario.wipe("be-" + lost + "-0");
    scenario.start("be-" + lost + "-0");
    scenario.pass(1_000);
    assertThat(scenario.forceRecovery(lost, true).possible()).isTrue();
    scenario.awaitFullStrength();
    assertThat(scenario.read("fe-0", "a")).isEqualTo(lost == 1 ? "" : "moving");
    scenario.finish();
  }

  private static void reshard(Scenario scenario, int partitions) {
    scenario.cluster.reshape(scenario.cluster.shape().withPartitions(partitions));
  }
}
