package io.aloha.chaos.simulator.scenario;

import static io.aloha.chaos.simulator.scenario.Script.LEFT;
import static io.aloha.chaos.simulator.scenario.Script.RIGHT;
import static io.aloha.chaos.simulator.workload.Command.append;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.workload.Command;
import io.aloha.chaos.simulator.world.Machine;
import io.aloha.chaos.simulator.world.Shape;
import io.aloha.chaos.simulator.world.Wires;
import io.aloha.engine.membership.Layout;
import io.aloha.engine.membership.Role;
import io.aloha.engine.message.Stored;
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
    Script script = new Script(from, 2, 1, 2);
    reshard(script, to);
    for (int element = 1; !script.cluster.atFullStrength(); element++) {
      script.commit("fe-0", append(LEFT, element), append(RIGHT, element));
      Layout before = script.membership().layout();
      script.await(
          "a step",
          () -> !script.membership().layout().equals(before) || script.cluster.atFullStrength());
      if (!script.cluster.atFullStrength()) {
        String[] all = script.cluster.wanted().stream().map(Machine::name).toArray(String[]::new);
        script.cutPower(all);
        script.start(all);
      }
    }
    script.finish();
  }

  @Test
  void newPartitionThatFailsIsDroppedAndStopsNobody() {
    Script script = new Script(1, 1, 1, 1);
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
    Script script = new Script(2, 2, 1, 1);
    script.commit("fe-0", Command.set("a", "old"));
    reshard(script, 1);
    script.awaitFullStrength();
    script.commit("fe-0", Command.delete("a"));
    reshard(script, 2);
    script.awaitFullStrength();
    assertThat(script.read("fe-0", "a")).isEmpty();
    script.finish();
  }

  @Test
  void lostMembershipIsRebuiltInTheMiddleOfAMove() {
    Script script = new Script(2, 2, 1, 1);
    script.commit("fe-0", append(LEFT, 1), append(RIGHT, 1));
    reshard(script, 3);
    script.awaitDelivery("be-1-0", "be-2", Stored.Inputs.class);
    script.cluster.store().loseMembership();
    script.kill("em-0");
    script.finish();
  }

  @Test
  void shrinkThatWouldNotFitIsRefusedUntilItDoes() {
    Script script = new Script(new Shape(2, 1, 1, 1, Script.RARE_CHECKPOINTS), 1 << 20, 1);
    IntStream.range(0, 100).forEach(i -> script.commit("fe-0", Command.set("key" + i, VALUE)));
    reshard(script, 1);
    script.pass(10_000);
    assertThat(script.memberships())
        .singleElement()
        .satisfies(
            next -> {
              assertThat(next.agenda().refusal()).contains("would not fit in 1 partition");
              assertThat(next.layout().isBalancedOver(2)).isTrue();
            });
    IntStream.range(0, 60).forEach(i -> script.commit("fe-0", Command.delete("key" + i)));
    script.awaitFullStrength();
    assertThat(script.read("fe-0", "key99")).isEqualTo(VALUE);
    script.finish();
  }

  /** All of the source's keys are in one slot, which the estimate cannot know. */
  @Test
  void moveThatFillsItsTargetIsGivenUp() {
    Script script = new Script(new Shape(3, 1, 1, 1, Script.RARE_CHECKPOINTS), 4 << 20, 1);
    IntStream.range(0, 200)
        .forEach(
            i ->
                script.commit(
                    "fe-0", Command.set("{a}" + i, VALUE), Command.set("{b}" + i, VALUE)));
    reshard(script, 2);
    script.await("a refusal", () -> !script.membership().agenda().refusal().isEmpty());
    assertThat(script.membership().cause())
        .contains("gave up moving", "partition 0 has too little");
    reshard(script, 3);
    script.awaitFullStrength();
    assertThat(script.commit("fe-0", new Command(Command.Verb.DBSIZE, "", "")))
        .containsExactly("400");
    script.finish();
  }

  @Test
  void moveIntoAFullTargetPausesWithoutTheMembershipStore() {
    Script script = new Script(new Shape(3, 1, 1, 1, Script.RARE_CHECKPOINTS), 16 << 20, 1);
    IntStream.range(0, 800)
        .forEach(
            i ->
                script.commit(
                    "fe-0", Command.set("{a}" + i, VALUE), Command.set("{b}" + i, VALUE)));
    reshard(script, 2);
    script.awaitDelivery("be-2-0", "be-0", Stored.Inputs.class);
    Wires.Obstacle outage = script.cluster.store().becomeUnreachable();
    script.pass(1_000);
    IntStream.range(0, 100).forEach(i -> script.commit("fe-0", Command.delete("none")));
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
    Script script = new Script(2, 1, 1, 1);
    script.commit("fe-0", append(LEFT, 1), Command.set("a", "moving"));
    reshard(script, 3);
    script.awaitDelivery("be-1-0", "be-2", Stored.Inputs.class);
    script.wipe("be-" + lost + "-0");
    script.start("be-" + lost + "-0");
    script.pass(1_000);
    assertThat(script.forceRecovery(lost, true).possible()).isTrue();
    script.awaitFullStrength();
    assertThat(script.read("fe-0", "a")).isEqualTo(lost == 1 ? "" : "moving");
    script.finish();
  }

  private static void reshard(Script script, int partitions) {
    script.cluster.reshape(script.cluster.shape().withPartitions(partitions));
  }
}
