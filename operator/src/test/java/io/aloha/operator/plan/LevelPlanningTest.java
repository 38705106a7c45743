package io.aloha.operator.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.membership.LevelOutlook;
import io.aloha.cluster.membership.Levels;
import io.aloha.crds.AlohaClusterStatus.LevelStatus;
import io.aloha.operator.observe.ObservedLevels;
import io.fabric8.kubernetes.api.model.IntOrString;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LevelPlanningTest {
  private static final List<String> MANAGERS = List.of("bank-em-0", "bank-em-1");

  private ClusterFixture fixture = ClusterFixture.settled();

  @BeforeEach
  void startAtTheFirstLevel() {
    fixture.level = Levels.FIRST;
  }

  @Test
  void uneditedClusterIsReadyAtItsLevelAndSaysThatItCanRise() {
    managersSay(2);

    assertThat(fixture.topology().level()).isEqualTo(Levels.UNSET);
    assertThat(fixture.condition("Ready")).startsWith("True");
    assertThat(status())
        .isEqualTo(
            new LevelStatus(
                1,
                true,
                List.of(),
                "level 1 is in force; it can rise to 2 once spec.level asks for that"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"2", "Latest"})
  void askingForALevelWritesOnlyTheTopologyAndIsReadyOnceItIsInForce(String level) {
    managersSay(2);
    assertThat(ask(level)).containsExactly("ConfigMap bank-topology");
    assertThat(fixture.topology().level()).isEqualTo(Levels.parse(level));
    assertThat(fixture.condition("Progressing")).startsWith("True RaisingLevel");

    fixture.level = 2;
    fixture.levels = ObservedLevels.NO_ANSWER;
    assertThat(fixture.condition("Ready")).startsWith("True");
    assertThat(status().canRise()).isFalse();
  }

  @Test
  void rolloutThatBringsTheLevelDoesNotWaitForIt() {
    fixture = ClusterFixture.outdated();
    fixture.level = Levels.FIRST;
    managersSay(1, "bank-be-0-0");
    ask("2");

    assertThat(fixture.restarts()).hasSize(1);
    assertThat(status().canRise()).isFalse();
    assertThat(status().heldBackBy()).containsExactly("bank-be-0-0");
  }

  @Test
  void olderReleaseBlocksANumberButSatisfiesLatest() {
    fixture.levels = new ObservedLevels(null, MANAGERS);
    ask("2");
    assertThat(fixture.condition("Progressing"))
        .startsWith("False LevelHeldBack")
        .contains(MANAGERS);
    assertThat(fixture.condition("Ready")).startsWith("False");

    ask("Latest");
    assertThat(fixture.condition("Ready")).startsWith("True");
    assertThat(status().heldBackBy()).isEqualTo(MANAGERS);
  }

  @Test
  void latestWaitsForANodeThatHasNotBeenHeardYet() {
    managersSay(1, "bank-fe-1");
    ask("Latest");

    assertThat(fixture.condition("Progressing"))
        .startsWith("True RaisingLevel")
        .contains("bank-fe-1");
  }

  @Test
  void numberThatNoNodeKnowsIsBlocked() {
    managersSay(2);
    ask("7");

    assertThat(fixture.condition("Ready")).startsWith("False LevelHeldBack").contains("asks for 7");
  }

  @Test
  void lowerNumberChangesNothingAndSaysWhy() {
    fixture.level = 2;
    ask("1");

    assertThat(fixture.condition("Ready")).startsWith("True");
    assertThat(status().current()).isEqualTo(2);
    assertThat(status().message()).contains("never falls");
  }

  @Test
  void silentManagersLeaveOpenWhetherItCanRise() {
    assertThat(status().canRise()).isNull();
    assertThat(fixture.condition("Ready")).startsWith("True");
  }

  private void managersSay(int reachable, String... heldBackBy) {
    fixture.levels =
        new ObservedLevels(new LevelOutlook(reachable, List.of(heldBackBy)), List.of());
  }

  private List<String> ask(String level) {
    fixture.spec.level = new IntOrString(level);
    return fixture.write();
  }

  private LevelStatus status() {
    return fixture.report().level();
  }
}
