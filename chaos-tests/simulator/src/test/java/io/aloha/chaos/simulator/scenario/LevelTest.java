package io.aloha.chaos.simulator.scenario;

import static io.aloha.chaos.simulator.scenario.Scenario.LEFT;
import static io.aloha.chaos.simulator.workload.WorkloadCommand.append;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.world.SimulatedClusterSpec;
import io.aloha.chaos.simulator.world.SimulatedMachine;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.LevelOutlook;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.Membership;
import io.aloha.engine.message.Cap;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LevelTest {
  private static final SimulatedClusterSpec SHAPE =
      new SimulatedClusterSpec(2, 2, 2, 2, Scenario.RARE_CHECKPOINTS);

  @Test
  void newClusterStartsAtTheHighestLevelThatItsNodesKnow() {
    assertThat(new Scenario(SHAPE).membership().level()).isEqualTo(Levels.NEWEST);
    Scenario mixed =
        new Scenario(SHAPE, cluster -> cluster.machine("be-1-1").install(Levels.FIRST));
    assertThat(mixed.membership().level()).isEqualTo(Levels.FIRST);
  }

  @Test
  void existingClusterKeepsItsLevelSoThatOlderNodesCanComeBack() {
    Scenario scenario = atFirstLevel();
    scenario.cluster.requestLevel(Levels.UNSET);
    int element = 0;
    for (SimulatedMachine machine : scenario.cluster.wanted()) {
      restartAs(scenario, machine.name(), Levels.FIRST);
      scenario.commit("fe-0", append(LEFT, ++element));
    }
    assertThat(scenario.memberships()).extracting(Membership::level).containsOnly(Levels.FIRST);
    scenario.finish();
  }

  @ParameterizedTest
  @ValueSource(strings = {"be-1-1", "fe-1", "em-1"})
  void olderNodeHoldsTheLevelBackAndIsNamed(String older) {
    Scenario scenario = atFirstLevel();
    restartAs(scenario, older, Levels.FIRST);
    scenario.cluster.requestLevel(Levels.LATEST);
    scenario.pass(2_000);
    assertThat(scenario.membership().level()).isEqualTo(Levels.FIRST);
    assertThat(outlookOf(scenario, "fe-0"))
        .isEqualTo(new LevelOutlook(1, List.of(older)))
        .isEqualTo(outlookOf(scenario, "em-0"));
    assertThat(scenario.say("ALOHA.KEEP be-0-0"))
        .contains("'aloha.keep' command needs level 2", "upgrade or start " + older);

    restartAs(scenario, older, Levels.NEWEST);
    awaitLevel(scenario, 2);
    scenario.commit("fe-0", append(LEFT, 1));
    assertThat(outlookOf(scenario, "fe-0")).isEqualTo(new LevelOutlook(2, List.of()));
    scenario.finish();
  }

  @Test
  void olderPrimaryEpochManagerIsNamedByItsBackup() {
    Scenario scenario =
        new Scenario(SHAPE, cluster -> cluster.machine("em-0").install(Levels.FIRST));
    scenario.pass(500);
    assertThat(outlookOf(scenario, "fe-0")).isEqualTo(new LevelOutlook(1, List.of("em-0")));
  }

  @Test
  void silentNodeHoldsTheLevelBack() {
    Scenario scenario = atFirstLevel();
    scenario.kill("be-0-1");
    scenario.awaitRemoval("be-0-1");
    scenario.cluster.requestLevel(2);
    scenario.pass(2_000);
    assertThat(scenario.membership().level()).isEqualTo(Levels.FIRST);
    assertThat(outlookOf(scenario, "fe-0").heldBackBy()).containsExactly("be-0-1");
    scenario.start("be-0-1");
    awaitLevel(scenario, 2);
  }

  @Test
  void levelThatNoNodeKnowsRaisesNothing() {
    Scenario scenario = atFirstLevel();
    scenario.cluster.requestLevel(Levels.NEWEST + 1);
    scenario.pass(2_000);
    assertThat(scenario.memberships()).isEmpty();
    assertThat(outlookOf(scenario, "fe-0").heldBackBy()).hasSameSizeAs(scenario.cluster.wanted());
  }

  @Test
  void levelNeverFallsNotEvenWithTheMembershipDocumentLost() {
    Scenario scenario = new Scenario(SHAPE);
    scenario.cluster.requestLevel(Levels.FIRST);
    scenario.cluster.wanted().forEach(scenario.cluster::cutPower);
    scenario.cluster.store().loseMembership();
    scenario.finish();
    assertThat(scenario.memberships()).extracting(Membership::level).containsOnly(Levels.NEWEST);
  }

  @ParameterizedTest
  @ValueSource(strings = {"be-0-1", "fe-1"})
  void olderNodeCannotJoinOnceTheLevelHasRisen(String name) {
    Scenario scenario = new Scenario(SHAPE);
    scenario.wipe(name);
    scenario.awaitRemoval(name);
    scenario.machine(name).install(Levels.FIRST);
    scenario.start(name);
    scenario.pass(3_000);
    assertThat(scenario.membership().member(name)).isEmpty();
    assertThat(scenario.machine(name).process().node().status().membership()).isNull();
    scenario.commit("fe-0", append(LEFT, 1));
    assertThat(scenario.violations()).isEmpty();
  }

  @Test
  void volumesAreMarkedOnlyWhenTheLevelRises() {
    Scenario scenario = atFirstLevel();
    scenario.commit("fe-0", append(LEFT, 1));
    List<SimulatedMachine> backEnds = scenario.cluster.wanted(Component.BACKEND);
    assertThat(backEnds).allMatch(machine -> machine.disk().level() == 1);
    scenario.cluster.requestLevel(2);
    awaitLevel(scenario, 2);
    scenario.finish();
    assertThat(backEnds).allMatch(machine -> machine.disk().level() == 2);
  }

  @Test
  void supersedingCapKeepsTheLevelOfAnEpochThatWasAnswered() {
    Scenario scenario = atFirstLevel();
    scenario.commit("fe-0", append(LEFT, 1));
    List<Cap> before = scenario.deliveries("em-0", "be-0-0", Cap.class);
    Cap answered = before.get(before.size() - 1);

    // No disk says that the epoch committed, and no recovery ends before the level has risen.
    scenario.cluster.wanted().forEach(machine -> scenario.cutPower(machine.name()));
    scenario.cluster.requestLevel(2);
    scenario.cluster.wanted().forEach(scenario.cluster::start);
    scenario.awaitNextVersion();
    scenario.machine("be-0-0").setDiskLagMicros(600_000);
    awaitLevel(scenario, 2);
    scenario.machine("be-0-0").setDiskLagMicros(0);
    scenario.awaitFullStrength();

    List<Cap> after =
        scenario.deliveries("em-", "be-0-0", Cap.class).stream()
            .filter(cap -> cap.version() > answered.version())
            .toList();
    assertThat(after.get(0).epoch()).isEqualTo(answered.epoch());
    assertThat(after.get(0).version()).isEqualTo(scenario.membership().version());
    assertThat(after).extracting(Cap::level).startsWith(1).endsWith(2);
    scenario.finish();
  }

  private static Scenario atFirstLevel() {
    return new Scenario(SHAPE, cluster -> cluster.requestLevel(Levels.FIRST));
  }

  private static void restartAs(Scenario scenario, String name, int level) {
    scenario.kill(name);
    scenario.machine(name).install(level);
    scenario.awaitFullStrength();
  }

  private static void awaitLevel(Scenario scenario, int level) {
    scenario.await("level " + level, () -> scenario.membership().level() == level);
  }

  private static LevelOutlook outlookOf(Scenario scenario, String name) {
    return scenario.machine(name).process().node().status().outlook();
  }
}
