package io.aloha.chaos.simulator.scenario;

import static io.aloha.chaos.simulator.scenario.Scenario.LEFT;
import static io.aloha.chaos.simulator.workload.WorkloadCommand.append;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.fault.PlantedDifference;
import io.aloha.chaos.simulator.world.SimulatedClusterSpec;
import io.aloha.chaos.simulator.world.SimulatedDisk;
import io.aloha.chaos.simulator.world.SimulatedNetwork.Obstacle;
import io.aloha.cluster.membership.Divergence;
import io.aloha.cluster.membership.Divergence.State;
import io.aloha.cluster.membership.Role;
import io.aloha.commands.transaction.Database;
import io.aloha.engine.backend.BackEnd;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.EpochMessage;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DivergenceTest {
  private static final String RIGHT = PlantedDifference.RIGHT;
  private static final String WRONG = PlantedDifference.WRONG;

  private Scenario scenario;
  private int elements;

  @ParameterizedTest
  @ValueSource(strings = {"be-0-0", "be-0-2"})
  void majorityReplacesTheReplicaThatDiffersEvenIfItIsThePrimary(String victim) {
    scenario = new Scenario(1, 3, 1, 1);
    plantOn(victim);
    long plantedAt = scenario.nowMillis();
    awaitState(victim, State.OUTVOTED);
    assertThat(scenario.nowMillis() - plantedAt).isLessThan(Scenario.TIMEOUT_MILLIS);
    assertThat(scenario.inSync(0)).hasSize(2).doesNotContain(victim);
    awaitState(victim, State.REPAIRED);
    assertThat(scenario.trace()).contains("warning: the data of " + victim + " differed");
    assertAllHave(RIGHT);
  }

  @Test
  void outvotedReplicaThatRestartsDuringItsCopyStillReplacesItsData() {
    scenario = new Scenario(1, 3, 1, 1);
    Obstacle copies = scenario.hold("be-0-0", "be-0-2", DataMessage.Copy.class);
    plantOn("be-0-2");
    scenario.awaitRole("be-0-2", Role.LEARNER);
    scenario.cutPower("be-0-2");
    scenario.discard(copies);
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
    scenario = new Scenario(new SimulatedClusterSpec(1, 2, 1, 2, Scenario.EAGER_CHECKPOINTS));
    plantOn(victim);
    awaitState("be-0-1", State.DISPUTED);
    writeFor(2_000);
    scenario.cluster.wanted().forEach(scenario.cluster::cutPower);
    scenario.cluster.wanted().forEach(scenario.cluster::start);
    writeFor(2_000);
    assertThat(scenario.inSync(0)).containsExactly("be-0-0");
    assertThat(scenario.machine("fe-0").process().node().status().detail())
        .contains("be-0-1", "aloha keep");
    assertThat(scenario.trace()).doesNotContain("copying a snapshot");

    long version = scenario.membership().version();
    String other = kept.equals("be-0-0") ? "be-0-1" : "be-0-0";
    Database.Verdict effect =
        new Database.Verdict(true, "a copy of " + kept + " replaces the data of " + other);
    assertThat(scenario.keep(kept, false)).isEqualTo(effect);
    scenario.pass(500);
    assertThat(scenario.membership().version()).isEqualTo(version);
    assertThat(scenario.keep(kept, true)).isEqualTo(effect);
    assertAllHave(value);
    assertThat(stateOf(other)).contains(State.REPAIRED);
  }

  @Test
  void threeDifferentReplicasAreAllKept() {
    scenario = new Scenario(1, 3, 1, 1);
    PlantedDifference.aimAt(scenario.machine("be-0-1"), "value:other");
    plantOn("be-0-0");
    awaitState("be-0-1", State.DISPUTED);
    awaitState("be-0-2", State.DISPUTED);
    writeFor(500);
    assertThat(scenario.keep("be-0-2", true).text()).contains("be-0-0", "be-0-1");
    assertAllHave(RIGHT);
  }

  @Test
  void copyOfTheServingReplicaDoesNotOutvoteTheDisputedOne() {
    scenario = new Scenario(1, 2, 1, 1);
    plantOn("be-0-0");
    awaitState("be-0-1", State.DISPUTED);
    scenario.setReplicas(3);
    scenario.awaitRole("be-0-2", Role.BACKUP);
    writeFor(1_000);
    assertThat(stateOf("be-0-1")).contains(State.DISPUTED);
    assertThat(scenario.keep("be-0-1", true).possible()).isTrue();
    assertAllHave(RIGHT);
  }

  @Test
  void returningReplicaIsComparedBeforeItCountsAsACopy() {
    scenario = new Scenario(1, 2, 1, 1);
    Obstacle digests = scenario.hold("be-0-1", "em-0", EpochMessage.Digest.class);
    plantOn("be-0-1");
    writeFor(100);
    scenario.kill("be-0-1");
    scenario.discard(digests);
    scenario.awaitRemoval("be-0-1");
    assertThat(scenario.membership().divergences()).isEmpty();
    scenario.start("be-0-1");
    awaitState("be-0-1", State.DISPUTED);
    assertThat(scenario.rolesOf("be-0-1")).doesNotContain(Role.BACKUP);
  }

  @Test
  void disputedReplicaTakesNoSnapshotWhenTheLogNoLongerReachesIt() {
    scenario = new Scenario(new SimulatedClusterSpec(1, 2, 1, 1, Scenario.EAGER_CHECKPOINTS));
    plantOn("be-0-0");
    awaitState("be-0-1", State.DISPUTED);
    writeFor(200);
    scenario.kill("be-0-1");
    writeFor(1_000);
    scenario.start("be-0-1");
    writeFor(2_000);
    assertThat(scenario.trace())
        .contains("keeps the data that it has")
        .doesNotContain("copying a snapshot");
    assertThat(scenario.keep("be-0-1", true))
        .matches(verdict -> !verdict.possible() && verdict.text().contains("aloha recover"));

    scenario.kill("be-0-0");
    scenario.pass(1_000);
    assertThat(scenario.forceRecovery(0, true).possible()).isTrue();
    scenario.awaitFullStrength();
    assertThat(scenario.read("fe-0", PlantedDifference.KEY)).isEqualTo(RIGHT);
  }

  @Test
  void disputedReplicaCanBeKeptWhileTheServingOneIsDown() {
    scenario = new Scenario(1, 2, 1, 1);
    plantOn("be-0-0");
    awaitState("be-0-1", State.DISPUTED);
    writeFor(500);
    scenario.kill("be-0-0");
    scenario.pass(1_000);
    assertThat(scenario.keep("be-0-1", true).possible()).isTrue();
    assertAllHave(RIGHT);
  }

  @Test
  void noSlotMovesDuringADispute() {
    scenario = new Scenario(1, 2, 1, 1);
    plantOn("be-0-1");
    awaitState("be-0-1", State.DISPUTED);
    scenario.cluster.reshape(scenario.cluster.shape().withPartitions(2));
    writeFor(2_000);
    assertThat(scenario.membership().layout().needed()).isEqualTo(1);
    assertThat(scenario.keep("be-0-0", true).possible()).isTrue();
    scenario.finish();
    assertThat(scenario.membership().slots().owners()).isEqualTo(2);
  }

  @Test
  void choiceIsRefusedWithItsCause() {
    scenario = new Scenario(2, 2, 1, 1);
    assertThat(scenario.say("ALOHA.KEEP be-0-0 FORCE")).contains("ERR no replica is disputed");
    int partition = PlantedDifference.partitionIn(scenario.membership());
    plantOn("be-" + partition + "-1");
    awaitState("be-" + partition + "-1", State.DISPUTED);
    scenario.pass(500);
    assertThat(scenario.say("ALOHA.KEEP nobody FORCE"))
        .contains("nobody is not a running back end");
    assertThat(scenario.say("ALOHA.KEEP fe-0 FORCE")).contains("fe-0 is not a running back end");
    assertThat(scenario.say("ALOHA.KEEP be-" + (1 - partition) + "-0 FORCE"))
        .contains("no replica of partition " + (1 - partition));
  }

  @Test
  void joinerThatAgreesAndThenDiffersIsNotPromoted() {
    scenario = new Scenario(1, 1, 1, 1);
    scenario.setReplicas(2);
    scenario.awaitRole("be-0-1", Role.JOINING);
    scenario.awaitDelivery("be-0-1", "em-0", EpochMessage.Digest.class);
    Obstacle outage = scenario.cluster.store().becomeUnreachable();
    plantOn("be-0-1");
    writeFor(300);
    outage.lift();
    awaitState("be-0-1", State.DISPUTED);
    writeFor(500);
    assertThat(scenario.rolesOf("be-0-1")).doesNotContain(Role.BACKUP);
    assertThat(scenario.keep("be-0-1", true).possible()).isTrue();
    assertAllHave(WRONG);
  }

  @Test
  void disputedVolumeStaysDisputedWhileItsNodeRunsOnAnother() {
    scenario = new Scenario(1, 2, 1, 1);
    plantOn("be-0-0");
    awaitState("be-0-1", State.DISPUTED);
    writeFor(200);
    SimulatedDisk disputed = scenario.disk("be-0-1");
    scenario.wipe("be-0-1");
    scenario.start("be-0-1");
    scenario.awaitRole("be-0-1", Role.BACKUP);
    scenario.kill("be-0-1");
    scenario.machine("be-0-1").replaceDisk(disputed);
    scenario.start("be-0-1");
    writeFor(3_000);
    assertThat(scenario.keep("be-0-1", true).possible()).isTrue();
    assertAllHave(RIGHT);
  }

  @Test
  void disputeWhoseVolumeIsGoneEndsWithAChoice() {
    scenario = new Scenario(1, 2, 1, 1);
    plantOn("be-0-0");
    awaitState("be-0-1", State.DISPUTED);
    scenario.wipe("be-0-1");
    scenario.start("be-0-1");
    scenario.awaitRole("be-0-1", Role.BACKUP);
    scenario.pass(100);
    assertThat(scenario.keep("be-0-0", true).possible()).isTrue();
    assertAllHave(WRONG);
    assertThat(stateOf("be-0-1")).contains(State.REPAIRED);
  }

  @Test
  void rememberedRepliesThatDifferAreNoDivergence() {
    scenario = new Scenario(1, 2, 1, 1);
    PlantedDifference.aimAt(scenario.machine("be-0-1"), WRONG);
    scenario.say("ALOHA.ONCE token; MULTI; SET k " + RIGHT + "; GETDEL k; EXEC");
    writeFor(500);
    assertThat(
            Stream.of("be-0-0", "be-0-1")
                .map(name -> ((BackEnd) scenario.machine(name).process().node()).digest()))
        .doesNotHaveDuplicates();
    assertThat(scenario.memberships()).isEmpty();
  }

  private void plantOn(String victim) {
    PlantedDifference.aimAt(scenario.machine(victim), WRONG);
    scenario.commit("fe-0", PlantedDifference.WRITE);
  }

  private void writeFor(long millis) {
    for (long end = scenario.nowMillis() + millis; scenario.nowMillis() < end; scenario.pass(50)) {
      scenario.commit("fe-0", append(LEFT, ++elements));
    }
  }

  private Optional<State> stateOf(String node) {
    return scenario.membership().divergences().stream()
        .filter(found -> found.node().equals(node))
        .map(Divergence::state)
        .findFirst();
  }

  private void awaitState(String node, State state) {
    scenario.await(node + " to be " + state, () -> stateOf(node).equals(Optional.of(state)));
  }

  /** The invariants show that the replicas are equal, and that no append is lost. */
  private void assertAllHave(String value) {
    scenario.finish();
    assertThat(scenario.read("fe-0", PlantedDifference.KEY)).isEqualTo(value);
  }
}
