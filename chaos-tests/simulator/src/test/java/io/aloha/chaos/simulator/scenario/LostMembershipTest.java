package io.aloha.chaos.simulator.scenario;

import static io.aloha.chaos.simulator.scenario.Scenario.LEFT;
import static io.aloha.chaos.simulator.scenario.Scenario.TIMEOUT_MILLIS;
import static io.aloha.chaos.simulator.workload.WorkloadCommand.append;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.membership.Membership;
import org.junit.jupiter.api.Test;

/** The membership document is gone, or has gone back in time. */
class LostMembershipTest {
  private final Scenario script = new Scenario(1, 2, 1, 1);

  @Test
  void lostDocumentIsRebuiltFromTheVolumesAtAColdStart() {
    script.commit("fe-0", append(LEFT, 1));
    Membership before = script.membership();
    script.cutPower("be-0-0", "be-0-1", "fe-0", "em-0");
    script.cluster.store().loseMembership();

    script.awaitFullStrength();

    assertThat(script.memberships().get(0).version()).isGreaterThan(before.version() + 100);
    assertThat(script.membership().clusterId()).isEqualTo(before.clusterId());
    assertThat(script.read("fe-0", LEFT)).isEqualTo("1,");
    script.finish();
  }

  @Test
  void staleVolumeAloneDoesNotRebuildTheDocument() {
    script.kill("be-0-1");
    script.commit("fe-0", append(LEFT, 1));
    script.cutPower("be-0-0", "fe-0", "em-0");
    script.cluster.store().loseMembership();

    script.start("be-0-1", "fe-0", "em-0");
    script.pass(20 * TIMEOUT_MILLIS);
    assertThat(script.cluster.store().hasMembership()).isFalse();

    script.awaitFullStrength();
    assertThat(script.read("fe-0", LEFT)).isEqualTo("1,");
    script.finish();
  }

  @Test
  void blankVolumeAloneDoesNotStartANewCluster() {
    script.commit("fe-0", append(LEFT, 1));
    script.cutPower("be-0-0", "be-0-1", "fe-0", "em-0");
    script.wipe("be-0-0");
    script.cluster.store().loseMembership();

    script.start("be-0-0", "fe-0", "em-0");
    script.pass(20 * TIMEOUT_MILLIS);
    assertThat(script.cluster.store().hasMembership()).isFalse();

    script.start("be-0-1");
    script.pass(TIMEOUT_MILLIS);
    assertThat(script.forceRecovery(0, true).text()).contains("only the missing volumes hold");
    script.awaitFullStrength();
    assertThat(script.read("fe-0", LEFT)).isEqualTo("1,");
    script.finish();
  }

  @Test
  void documentRestoredFromBeforeAFailoverIsOvertaken() {
    Membership old = script.membership();
    script.kill("be-0-0");
    script.commit("fe-0", append(LEFT, 1));
    script.cutPower("be-0-1", "fe-0", "em-0");
    script.cluster.store().restore(old);

    script.awaitFullStrength();

    assertThat(script.read("fe-0", LEFT)).isEqualTo("1,");
    script.finish();
  }
}
