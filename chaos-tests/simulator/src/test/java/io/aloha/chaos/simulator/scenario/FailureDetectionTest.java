package io.aloha.chaos.simulator.scenario;

import static io.aloha.chaos.simulator.scenario.Scenario.LEFT;
import static io.aloha.chaos.simulator.scenario.Scenario.RIGHT;
import static io.aloha.chaos.simulator.scenario.Scenario.TIMEOUT_MILLIS;
import static io.aloha.chaos.simulator.workload.WorkloadCommand.append;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.workload.RecordedCall;
import io.aloha.chaos.simulator.world.SimulatedNetwork.Obstacle;
import io.aloha.cluster.membership.Membership;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What counts as a failure, and what does not. */
class FailureDetectionTest {
  private final Scenario scenario = new Scenario(2, 2, 2, 2);

  @Test
  void resetConnectionsNeedNoMembershipStore() {
    Obstacle outage = scenario.cluster.store().becomeUnreachable();
    for (int element = 1; element <= 3; element++) {
      RecordedCall write = scenario.send("fe-0", append(LEFT, element), append(RIGHT, element));
      scenario.cluster.network().reset((from, to) -> true);
      scenario.awaitCommit(write);
      scenario.pass(2 * TIMEOUT_MILLIS);
    }

    assertThat(scenario.read("fe-1", RIGHT)).isEqualTo("1,2,3,");
    outage.lift();
    scenario.finish();
    assertThat(scenario.memberships()).isEmpty();
  }

  @Test
  void failoverThatWaitsForTheStoreIsOnlyADelay() {
    Obstacle outage = scenario.cluster.store().becomeUnreachable();
    scenario.kill("be-0-0");
    RecordedCall write = scenario.send("fe-0", append(LEFT, 1));
    scenario.pass(10 * TIMEOUT_MILLIS);
    assertThat(write.waiting()).isTrue();

    outage.lift();

    scenario.awaitCommit(write);
    scenario.finish();
  }

  @Test
  void killOfAnyPrimaryIsNoticedWithoutATimeout() {
    int element = 0;
    for (String victim : List.of("be-0-0", "em-0", "fe-1")) {
      long killedAt = scenario.nowMillis();
      scenario.kill(victim);
      scenario.commit("fe-0", append(LEFT, ++element));
      assertThat(scenario.nowMillis() - killedAt).as(victim).isLessThan(TIMEOUT_MILLIS / 2);
    }
    scenario.finish();
  }

  @Test
  void silenceNeedsATimeout() {
    scenario.cutPower("be-0-0");
    RecordedCall write = scenario.send("fe-0", append(LEFT, 1));
    scenario.pass(TIMEOUT_MILLIS * 3 / 4);
    assertThat(scenario.memberships()).isEmpty();

    scenario.awaitCommit(write);

    assertThat(scenario.inSync(0)).containsExactly("be-0-1");
    scenario.finish();
  }

  @Test
  void pathBrokenOnlyBetweenAFrontEndAndAReplicaCountsToo() {
    scenario
        .cluster
        .network()
        .cut((from, to) -> from.name().equals("fe-0") && to.name().equals("be-0-0"));

    scenario.commit("fe-0", append(LEFT, 1));

    assertThat(scenario.memberships().get(0).cause())
        .contains("be-0-0 has no working path to fe-0");
    scenario.finish();
  }

  @Test
  void complaintsAboutADeadRunDoNotCountAgainstTheNext() {
    scenario.kill("be-0-0", "be-0-1");
    scenario.send("fe-0", append(LEFT, 1));
    scenario.send("fe-1", append(LEFT, 2));
    scenario.pass(3 * TIMEOUT_MILLIS);

    scenario.start("be-0-0");
    scenario.awaitNextVersion();

    assertThat(scenario.membership().cause())
        .contains("be-0-0 restarted with its data")
        .doesNotContain("no working path");
    scenario.finish();
  }

  @Test
  void onlyCopyThatReturnsDisplacesNobodyWhileItsLinksCatchUp() {
    scenario.kill("be-0-1");
    scenario.awaitRemoval("be-0-1");
    scenario.commit("fe-0", append(LEFT, 1));
    Membership before = scenario.membership();
    Obstacle fromAll = scenario.isolate("be-0-0");
    Obstacle fromFrontEnds =
        scenario
            .cluster
            .network()
            .cut((from, to) -> to.name().equals("be-0-0") && from.name().startsWith("fe"));
    scenario.send("fe-0", append(LEFT, 2));
    scenario.pass(3 * TIMEOUT_MILLIS);

    fromAll.lift();
    scenario.pass(TIMEOUT_MILLIS / 2);
    fromFrontEnds.lift();
    scenario.pass(3 * TIMEOUT_MILLIS);

    assertThat(scenario.membership().member("fe-0"))
        .as(scenario::trace)
        .isEqualTo(before.member("fe-0"));
    scenario.finish();
  }

  @Test
  void replicasMayFallSilentWhileTheManagerPlans() {
    for (int phase = 0; phase < 20; phase++) {
      scenario.machine("em-0").process().ageAtEachReading(1 + phase % 4);
      scenario.machine("em-1").process().ageAtEachReading(1 + phase % 4);
      scenario.pass(7L * phase);
      Obstacle deafness = scenario.cluster.network().cut((from, to) -> to.name().startsWith("em"));
      scenario.pass(2 * TIMEOUT_MILLIS);
      assertThat(scenario.violations()).as(scenario::trace).isEmpty();

      scenario.machine("em-0").process().ageAtEachReading(0);
      scenario.machine("em-1").process().ageAtEachReading(0);
      deafness.lift();
      scenario.awaitFullStrength();
    }
    scenario.finish();
  }

  @Test
  void pausedManagerDoesNotBlameItsPeers() {
    scenario.kill("em-1");
    scenario.awaitRemoval("em-1");
    scenario.commit("fe-0", append(LEFT, 1));
    Membership before = scenario.membership();

    scenario.machine("em-0").process().pause();
    scenario.pass(3 * TIMEOUT_MILLIS);
    scenario.machine("em-0").process().resume();
    scenario.pass(3 * TIMEOUT_MILLIS);

    assertThat(scenario.membership()).isEqualTo(before);
    scenario.finish();
  }
}
