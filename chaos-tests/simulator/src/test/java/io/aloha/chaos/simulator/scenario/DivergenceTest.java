package io.aloha.chaos.simulator.scenario;

import static io.aloha.chaos.simulator.scenario.Scenario.LEFT;
import static io.aloha.chaos.simulator.workload.WorkloadCommand.append;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.fault.PlantedDifference;
import io.aloha.chaos.simulator.world.SimulatedClusterSpec;
import io.aloha.chaos.simulator.world.SimulatedNetwork.Obstacle;
import io.aloha.cluster.membership.Divergence;
import io.aloha.cluster.membership.Divergence.State;
import io.aloha.cluster.membership.Role;
import io.aloha.commands.transaction.Database;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.EpochMessage;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DivergenceTest {
  private static final String RIGHT = PlantedDifference.RIGHT;
  private static final String WRONG = PlantedDifference.WRONG;

  private Scenario script;
  private int elements;

  @ParameterizedTest
  @ValueSource(strings = {"be-0-0", "be-0-2"})
  void majorityReplacesTheReplicaThatDiffersEvenIfItIsThePrimary(String victim) {
    script = new Scenario(1, 3, 1, 1);
    plantOn(victim);
    long plantedAt = script.nowMillis();
    awaitState(victim, State.OUTVOTED);
    assertThat(script.nowMillis() - plantedAt).isLessThan(Scenario.TIMEOUT_MILLIS);
    assertThat(script.inSync(0)).hasSize(2).doesNotContain(victim);
    awaitState(victim, State.REPAIRED);
    assertThat(script.story()).contains("warning: the data of " + victim + " differed");
    assertAllHave(RIGHT);
  }

  @Test
  void outvotedReplicaThatRestartsDuringItsCopyStillReplacesItsData() {
    script = new Scenario(1, 3, 1, 1);
    Obstacle copies = script.hold("be-0-0", "be-0-2", DataMessage.Copy.class);
    plantOn("be-0-2");
    script.awaitRole("be-0-2", Role.LEARNER);
    script.cutPower("be-0-2");
    script.discard(copies);
    assertAllHave(RIGHT);
  }

  @ParameterizedTest
  @CsvSource({
    "be-0-0, be-0-0, value:wrong",
    "be-0-0, be-0-1, value:right",
    "be-0-1, be-0-0, value:right",
    "be-0-1, be-0-1, value:wrong"
  })
  void twoReplicasWaitForAPersonWhoMayKeepEither(String victim, String kept, String value) {
    script = new Scenario(new SimulatedClusterSpec(1, 2, 1, 2, Scenario.EAGER_CHECKPOINTS));
    plantOn(victim);
    awaitState("be-0-1", State.DISPUTED);
    writeFor(2_000);
    script.cluster.wanted().forEach(script.cluster::cutPower);
    script.cluster.wanted().forEach(script.cluster::start);
    writeFor(2_000);
    assertThat(script.inSync(0)).containsExactly("be-0-0");
    assertThat(script.machine("fe-0").process().node().status().detail())
        .contains("be-0-1", "aloha keep");
    assertThat(script.story()).doesNotContain("copying a snapshot");

    long version = script.membership().version();
    String other = kept.equals("be-0-0") ? "be-0-1" : "be-0-0";
    Database.Verdict effect =
        new Database.Verdict(true, "a copy of " + kept + " replaces the data of " + other);
    assertThat(script.keep(kept, false)).isEqualTo(effect);
    script.pass(500);
    assertThat(script.membership().version()).isEqualTo(version);
    assertThat(script.keep(kept, true)).isEqualTo(effect);
    assertAllHave(value);
    assertThat(stateOf(other)).contains(State.REPAIRED);
  }

  @Test
  void threeDifferentReplicasAreAllKept() {
    script = new Scenario(1, 3, 1, 1);
    PlantedDifference.aimAt(script.machine("be-0-1"), "value:other");
    plantOn("be-0-0");
    awaitState("be-0-1", State.DISPUTED);
    awaitState("be-0-2", State.DISPUTED);
    writeFor(500);
    assertThat(script.keep("be-0-2", true).text()).contains("be-0-0", "be-0-1");
    assertAllHave(RIGHT);
  }

  @Test
  void copyOfTheServingReplicaDoesNotOutvoteTheDisputedOne() {
    script = new Scenario(1, 2, 1, 1);
    plantOn("be-0-0");
    awaitState("be-0-1", State.DISPUTED);
    script.setReplicas(3);
    script.awaitRole("be-0-2", Role.BACKUP);
    writeFor(1_000);
    assertThat(stateOf("be-0-1")).contains(State.DISPUTED);
    assertThat(script.keep("be-0-1", true).possible()).isTrue();
    assertAllHave(RIGHT);
  }

  @Test
  void returningReplicaIsComparedBeforeItCountsAsACopy() {
    script = new Scenario(1, 2, 1, 1);
    Obstacle digests = script.hold("be-0-1", "em-0", EpochMessage.Digest.class);
    plantOn("be-0-1");
    writeFor(100);
    script.kill("be-0-1");
    script.discard(digests);
    script.awaitRemoval("be-0-1");
    assertThat(script.membership().divergences()).isEmpty();
    script.start("be-0-1");
    awaitState("be-0-1", State.DISPUTED);
    assertThat(script.rolesOf("be-0-1")).doesNotContain(Role.BACKUP);
  }

  @Test
  void disputedReplicaTakesNoSnapshotWhenTheLogNoLongerReachesIt() {
    script = new Scenario(new SimulatedClusterSpec(1, 2, 1, 1, Scenario.EAGER_CHECKPOINTS));
    plantOn("be-0-0");
    awaitState("be-0-1", State.DISPUTED);
    writeFor(200);
    script.kill("be-0-1");
    writeFor(1_000);
    script.start("be-0-1");
    writeFor(2_000);
    assertThat(script.story())
        .contains("keeps the data that it has")
        .doesNotContain("copying a snapshot");
    assertThat(script.keep("be-0-1", true))
        .matches(verdict -> !verdict.possible() && verdict.text().contains("aloha recover"));

    script.kill("be-0-0");
    script.pass(1_000);
    assertThat(script.forceRecovery(0, true).possible()).isTrue();
    script.awaitFullStrength();
    assertThat(script.read("fe-0", PlantedDifference.KEY)).isEqualTo(RIGHT);
  }

  @Test
  void disputedReplicaCanBeKeptWhileTheServingOneIsDown() {
    script = new Scenario(1, 2, 1, 1);
    plantOn("be-0-0");
    awaitState("be-0-1", State.DISPUTED);
    writeFor(500);
    script.kill("be-0-0");
    script.pass(1_000);
    assertThat(script.keep("be-0-1", true).possible()).isTrue();
    assertAllHave(RIGHT);
  }

  @Test
  void noSlotMovesDuringADispute() {
    script = new Scenario(1, 2, 1, 1);
    plantOn("be-0-1");
    awaitState("be-0-1", State.DISPUTED);
    script.cluster.reshape(script.cluster.shape().withPartitions(2));
    writeFor(2_000);
    assertThat(script.membership().layout().needed()).isEqualTo(1);
    assertThat(script.keep("be-0-0", true).possible()).isTrue();
    script.finish();
    assertThat(script.membership().slots().owners()).isEqualTo(2);
  }

  @Test
  void choiceIsRefusedWithItsCause() {
    script = new Scenario(2, 2, 1, 1);
    assertThat(script.say("ALOHA.KEEP be-0-0 FORCE")).contains("ERR no replica is disputed");
    int partition = PlantedDifference.partitionIn(script.membership());
    plantOn("be-" + partition + "-1");
    awaitState("be-" + partition + "-1", State.DISPUTED);
    script.pass(500);
    assertThat(script.say("ALOHA.KEEP nobody FORCE")).contains("nobody is not a running back end");
    assertThat(script.say("ALOHA.KEEP fe-0 FORCE")).contains("fe-0 is not a running back end");
    assertThat(script.say("ALOHA.KEEP be-" + (1 - partition) + "-0 FORCE"))
        .contains("no replica of partition " + (1 - partition));
  }

  private void plantOn(String victim) {
    PlantedDifference.aimAt(script.machine(victim), WRONG);
    script.commit("fe-0", PlantedDifference.WRITE);
  }

  private void writeFor(long millis) {
    for (long end = script.nowMillis() + millis; script.nowMillis() < end; script.pass(50)) {
      script.commit("fe-0", append(LEFT, ++elements));
    }
  }

  private Optional<State> stateOf(String node) {
    return script.membership().divergences().stream()
        .filter(found -> found.node().equals(node))
        .map(Divergence::state)
        .findFirst();
  }

  private void awaitState(String node, State state) {
    script.await(node + " to be " + state, () -> stateOf(node).equals(Optional.of(state)));
  }

  /** The invariants show that the replicas are equal, and that no append is lost. */
  private void assertAllHave(String value) {
    script.finish();
    assertThat(script.read("fe-0", PlantedDifference.KEY)).isEqualTo(value);
  }
}
