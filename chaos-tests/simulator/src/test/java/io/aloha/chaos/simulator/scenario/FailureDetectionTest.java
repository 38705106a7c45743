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
  private final Scenario script = new Scenario(2, 2, 2, 2);

  @Test
  void resetConnectionsNeedNoMembershipStore() {
    Obstacle outage = script.cluster.store().becomeUnreachable();
    for (int element = 1; element <= 3; element++) {
      RecordedCall write = script.send("fe-0", append(LEFT, element), append(RIGHT, element));
      script.cluster.network().reset((from, to) -> true);
      script.awaitCommit(write);
      script.pass(2 * TIMEOUT_MILLIS);
    }

    assertThat(script.read("fe-1", RIGHT)).isEqualTo("1,2,3,");
    outage.lift();
    script.finish();
    assertThat(script.memberships()).isEmpty();
  }

  @Test
  void failoverThatWaitsForTheStoreIsOnlyADelay() {
    Obstacle outage = script.cluster.store().becomeUnreachable();
    script.kill("be-0-0");
    RecordedCall write = script.send("fe-0", append(LEFT, 1));
    script.pass(10 * TIMEOUT_MILLIS);
    assertThat(write.waiting()).isTrue();

    outage.lift();

    script.awaitCommit(write);
    script.finish();
  }

  @Test
  void killOfAnyPrimaryIsNoticedWithoutATimeout() {
    int element = 0;
    for (String victim : List.of("be-0-0", "em-0", "fe-1")) {
      long killedAt = script.nowMillis();
      script.kill(victim);
      script.commit("fe-0", append(LEFT, ++element));
      assertThat(script.nowMillis() - killedAt).as(victim).isLessThan(TIMEOUT_MILLIS / 2);
    }
    script.finish();
  }

  @Test
  void silenceNeedsATimeout() {
    script.cutPower("be-0-0");
    RecordedCall write = script.send("fe-0", append(LEFT, 1));
    script.pass(TIMEOUT_MILLIS * 3 / 4);
    assertThat(script.memberships()).isEmpty();

    script.awaitCommit(write);

    assertThat(script.inSync(0)).containsExactly("be-0-1");
    script.finish();
  }

  @Test
  void pathBrokenOnlyBetweenAFrontEndAndAReplicaCountsToo() {
    script
        .cluster
        .network()
        .cut((from, to) -> from.name().equals("fe-0") && to.name().equals("be-0-0"));

    script.commit("fe-0", append(LEFT, 1));

    assertThat(script.memberships().get(0).cause()).contains("be-0-0 has no working path to fe-0");
    script.finish();
  }

  @Test
  void complaintsAboutADeadRunDoNotCountAgainstTheNext() {
    script.kill("be-0-0", "be-0-1");
    script.send("fe-0", append(LEFT, 1));
    script.send("fe-1", append(LEFT, 2));
    script.pass(3 * TIMEOUT_MILLIS);

    script.start("be-0-0");
    script.awaitNextVersion();

    assertThat(script.membership().cause())
        .contains("be-0-0 restarted with its data")
        .doesNotContain("no working path");
    script.finish();
  }

  @Test
  void onlyCopyThatReturnsDisplacesNobodyWhileItsLinksCatchUp() {
    script.kill("be-0-1");
    script.awaitRemoval("be-0-1");
    script.commit("fe-0", append(LEFT, 1));
    Membership before = script.membership();
    Obstacle fromAll = script.isolate("be-0-0");
    Obstacle fromFrontEnds =
        script
            .cluster
            .network()
            .cut((from, to) -> to.name().equals("be-0-0") && from.name().startsWith("fe"));
    script.send("fe-0", append(LEFT, 2));
    script.pass(3 * TIMEOUT_MILLIS);

    fromAll.lift();
    script.pass(TIMEOUT_MILLIS / 2);
    fromFrontEnds.lift();
    script.pass(3 * TIMEOUT_MILLIS);

    assertThat(script.membership().member("fe-0"))
        .as(script::story)
        .isEqualTo(before.member("fe-0"));
    script.finish();
  }

  @Test
  void replicasMayFallSilentWhileTheManagerPlans() {
    for (int phase = 0; phase < 20; phase++) {
      script.machine("em-0").process().ageAtEachReading(1 + phase % 4);
      script.machine("em-1").process().ageAtEachReading(1 + phase % 4);
      script.pass(7L * phase);
      Obstacle deafness = script.cluster.network().cut((from, to) -> to.name().startsWith("em"));
      script.pass(2 * TIMEOUT_MILLIS);
      assertThat(script.violations()).as(script::story).isEmpty();

      script.machine("em-0").process().ageAtEachReading(0);
      script.machine("em-1").process().ageAtEachReading(0);
      deafness.lift();
      script.awaitFullStrength();
    }
    script.finish();
  }

  @Test
  void pausedManagerDoesNotBlameItsPeers() {
    script.kill("em-1");
    script.awaitRemoval("em-1");
    script.commit("fe-0", append(LEFT, 1));
    Membership before = script.membership();

    script.machine("em-0").process().pause();
    script.pass(3 * TIMEOUT_MILLIS);
    script.machine("em-0").process().resume();
    script.pass(3 * TIMEOUT_MILLIS);

    assertThat(script.membership()).isEqualTo(before);
    script.finish();
  }
}
