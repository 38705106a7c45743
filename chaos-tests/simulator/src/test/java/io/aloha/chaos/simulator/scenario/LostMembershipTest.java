package io.aloha.chaos.simulator.scenario;

import static io.aloha.chaos.simulator.scenario.Scenario.LEFT;
import static io.aloha.chaos.simulator.scenario.Scenario.TIMEOUT_MILLIS;
import static io.aloha.chaos.simulator.workload.WorkloadCommand.append;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.membership.Membership;
import org.junit.jupiter.api.Test;

/** The membership document is gone, or has gone back in time. */
class LostMembershipTest {
  private final Scenario scenario = new Scenario(1, 2, 1, 1);

  @Test
  void lostDocumentIsRebuiltFromTheVolumesAtAColdStart() {
    scenario.commit("fe-0", append(LEFT, 1));
    Membership before = scenario.membership();
    scenario.cutPower("be-0-0", "be-0-1", "fe-0", "em-0");
    scenario.cluster.store().loseMembership();

    scenario.awaitFullStrength();

    assertThat(scenario.memberships().get(0).version()).isGreaterThan(before.version() + 100);
    assertThat(scenario.membership().clusterId()).isEqualTo(before.clusterId());
    assertThat(scenario.read("fe-0", LEFT)).isEqualTo("1,");
    scenario.finish();
  }

  @Test
  void staleVolumeAloneDoesNotRebuildTheDocument() {
    scenario.kill("be-0-1");
    scenario.commit("fe-0", append(LEFT, 1));
    scenario.cutPower("be-0-0", "fe-0", "em-0");
    scenario.cluster.store().loseMembership();

    scenario.start("be-0-1", "fe-0", "em-0");
    scenario.pass(20 * TIMEOUT_MILLIS);
    assertThat(scenario.cluster.store().hasMembership()).isFalse();

    scenario.awaitFullStrength();
    assertThat(scenario.read("fe-0", LEFT)).isEqualTo("1,");
    scenario.finish();
  }

  @Test
  void blankVolumeAloneDoesNotStartANewCluster() {
    scenario.commit("fe-0", append(LEFT, 1));
    scenario.cutPower("be-0-0", "be-0-1", "fe-0", "em-0");
    scenario.wipe("be-0-0");
    scenario.cluster.store().loseMembership();

    scenario.start("be-0-0", "fe-0", "em-0");
    scenario.pass(20 * TIMEOUT_MILLIS);
    assertThat(scenario.cluster.store().hasMembership()).isFalse();

    scenario.start("be-0-1");
    scenario.pass(TIMEOUT_MILLIS);
    assertThat(scenario.forceRecovery(0, true).text()).contains("only the missing volumes hold");
    scenario.awaitFullStrength();
    assertThat(scenario.read("fe-0", LEFT)).isEqualTo("1,");
    scenario.finish();
  }

  @Test
  void documentRestoredFromBeforeAFailoverIsOvertaken() {
    Membership old = scenario.membership();
    scenario.kill("be-0-0");
    scenario.commit("fe-0", append(LEFT, 1));
    scenario.cutPower("be-0-1", "fe-0", "em-0");
    scenario.cluster.store().restore(old);

    scenario.awaitFullStrength();

    assertThat(scenario.read("fe-0", LEFT)).isEqualTo("1,");
    scenario.finish();
  }
}
