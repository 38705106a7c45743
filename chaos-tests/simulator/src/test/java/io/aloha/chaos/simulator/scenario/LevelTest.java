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
    Scenario script = atFirstLevel();
    script.cluster.requestLevel(Levels.UNSET);
    int element = 0;
    for (SimulatedMachine machine : script.cluster.wanted()) {
      restartAs(script, machine.name(), Levels.FIRST);
      script.commit("fe-0", append(LEFT, ++element));
    }
    assertThat(script.memberships()).extracting(Membership::level).containsOnly(Levels.FIRST);
    script.finish();
  }

  @ParameterizedTest
  @ValueSource(strings = {"be-1-1", "fe-1", "em-1"})
  void olderNodeHoldsTheLevelBackAndIsNamed(String older) {
    Scenario script = atFirstLevel();
    restartAs(script, older, Levels.FIRST);
    script.cluster.requestLevel(Levels.LATEST);
    script.pass(2_000);
    assertThat(script.membership().level()).isEqualTo(Levels.FIRST);
    assertThat(outlookOf(script, "fe-0"))
        .isEqualTo(new LevelOutlook(1, List.of(older)))
        .isEqualTo(outlookOf(script, "em-0"));
    assertThat(script.say("ALOHA.KEEP be-0-0"))
        .contains("'aloha.keep' command needs level 2", "upgrade or start " + older);

    restartAs(script, older, Levels.NEWEST);
    awaitLevel(script, 2);
    script.commit("fe-0", append(LEFT, 1));
    assertThat(outlookOf(script, "fe-0")).isEqualTo(new LevelOutlook(2, List.of()));
    script.finish();
  }

  @Test
  void olderPrimaryEpochManagerIsNamedByItsBackup() {
    Scenario script = new Scenario(SHAPE, cluster -> cluster.machine("em-0").install(Levels.FIRST));
    script.pass(500);
    assertThat(outlookOf(script, "fe-0")).isEqualTo(new LevelOutlook(1, List.of("em-0")));
  }

  @Test
  void silentNodeHoldsTheLevelBack() {
    Scenario script = atFirstLevel();
    script.kill("be-0-1");
    script.awaitRemoval("be-0-1");
    script.cluster.requestLevel(2);
    script.pass(2_000);
    assertThat(script.membership().level()).isEqualTo(Levels.FIRST);
    assertThat(outlookOf(script, "fe-0").heldBackBy()).containsExactly("be-0-1");
    script.start("be-0-1");
    awaitLevel(script, 2);
  }

  @Test
  void levelThatNoNodeKnowsRaisesNothing() {
    Scenario script = atFirstLevel();
    script.cluster.requestLevel(Levels.NEWEST + 1);
    script.pass(2_000);
    assertThat(script.memberships()).isEmpty();
    assertThat(outlookOf(script, "fe-0").heldBackBy()).hasSameSizeAs(script.cluster.wanted());
  }

  @Test
  void levelNeverFallsNotEvenWithTheMembershipDocumentLost() {
    Scenario script = new Scenario(SHAPE);
    script.cluster.requestLevel(Levels.FIRST);
    script.cluster.wanted().forEach(script.cluster::cutPower);
    script.cluster.store().loseMembership();
    script.finish();
    assertThat(script.memberships()).extracting(Membership::level).containsOnly(Levels.NEWEST);
  }

  @ParameterizedTest
  @ValueSource(strings = {"be-0-1", "fe-1"})
  void olderNodeCannotJoinOnceTheLevelHasRisen(String name) {
    Scenario script = new Scenario(SHAPE);
    script.wipe(name);
    script.awaitRemoval(name);
    script.machine(name).install(Levels.FIRST);
    script.start(name);
    script.pass(3_000);
    assertThat(script.membership().member(name)).isEmpty();
    assertThat(script.machine(name).process().node().status().membership()).isNull();
    script.commit("fe-0", append(LEFT, 1));
    assertThat(script.violations()).isEmpty();
  }

  @Test
  void volumesAreMarkedOnlyWhenTheLevelRises() {
    Scenario script = atFirstLevel();
    script.commit("fe-0", append(LEFT, 1));
    List<SimulatedMachine> backEnds = script.cluster.wanted(Component.BACKEND);
    assertThat(backEnds).allMatch(machine -> machine.disk().level() == 1);
    script.cluster.requestLevel(2);
    awaitLevel(script, 2);
    script.finish();
    assertThat(backEnds).allMatch(machine -> machine.disk().level() == 2);
  }

  @Test
  void supersedingCapKeepsTheLevelOfAnEpochThatWasAnswered() {
    Scenario script = atFirstLevel();
    script.commit("fe-0", append(LEFT, 1));
    List<Cap> before = script.deliveries("em-0", "be-0-0", Cap.class);
    Cap answered = before.get(before.size() - 1);

    // No disk says that the epoch committed, and no recovery ends before the level has risen.
    script.cluster.wanted().forEach(machine -> script.cutPower(machine.name()));
    script.cluster.requestLevel(2);
    script.cluster.wanted().forEach(script.cluster::start);
    script.awaitNextVersion();
    script.machine("be-0-0").setDiskLagMicros(600_000);
    awaitLevel(script, 2);
    script.machine("be-0-0").setDiskLagMicros(0);
    script.awaitFullStrength();

    List<Cap> after =
        script.deliveries("em-", "be-0-0", Cap.class).stream()
            .filter(cap -> cap.version() > answered.version())
            .toList();
    assertThat(after.get(0).epoch()).isEqualTo(answered.epoch());
    assertThat(after.get(0).version()).isEqualTo(script.membership().version());
    assertThat(after).extracting(Cap::level).startsWith(1).endsWith(2);
    script.finish();
  }

  private static Scenario atFirstLevel() {
    return new Scenario(SHAPE, cluster -> cluster.requestLevel(Levels.FIRST));
  }

  private static void restartAs(Scenario script, String name, int level) {
    script.kill(name);
    script.machine(name).install(level);
    script.awaitFullStrength();
  }

  private static void awaitLevel(Scenario script, int level) {
    script.await("level " + level, () -> script.membership().level() == level);
  }

  private static LevelOutlook outlookOf(Scenario script, String name) {
    return script.machine(name).process().node().status().outlook();
  }
}
