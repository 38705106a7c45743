package io.aloha.chaos.simulator.scenario;

import static io.aloha.chaos.simulator.scenario.Scenario.LEFT;
import static io.aloha.chaos.simulator.scenario.Scenario.RIGHT;
import static io.aloha.chaos.simulator.workload.WorkloadCommand.append;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Role;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HandoverTest {
  private final Scenario scenario = new Scenario(2, 2, 2, 2);

  @ParameterizedTest
  @ValueSource(strings = {"be-0-0", "be-0-1", "em-0", "em-1", "fe-1"})
  void nodeLeavesTheMembershipBeforeItStops(String name) {
    scenario.cluster.shutDown(scenario.machine(name));
    for (int element = 1; scenario.machine(name).running(); element++) {
      scenario.commit("fe-0", append(LEFT, element), append(RIGHT, element));
    }
    assertThat(scenario.memberships())
        .singleElement()
        .satisfies(next -> assertThat(next.cause()).contains(name + " shuts down"));
    scenario.finish();
  }

  @Test
  void replicasThatStopTogetherLeaveOneInSync() {
    scenario.commit("fe-0", append(LEFT, 1));
    scenario.cluster.shutDown(scenario.machine("be-0-0"));
    scenario.cluster.shutDown(scenario.machine("be-0-1"));
    scenario.await(
        "both to stop",
        () -> !scenario.machine("be-0-0").running() && !scenario.machine("be-0-1").running());
    assertThat(scenario.inSync(0)).isNotEmpty();
    scenario.finish();
  }

  @ParameterizedTest
  @CsvSource({"be-1-0, be-1-1", "em-0, em-1"})
  void yieldingPrimaryBecomesABackupInOneVersion(String primary, String backup) {
    scenario.cluster.setYielding(scenario.machine(primary), true);
    for (int element = 1; !scenario.is(backup, Role.PRIMARY); element++) {
      scenario.commit("fe-0", append(RIGHT, element));
    }
    scenario.pass(2_000);
    assertThat(scenario.is(primary, Role.BACKUP)).isTrue();
    assertThat(scenario.memberships())
        .singleElement()
        .satisfies(next -> assertThat(next.cause()).contains(primary + " hands over to " + backup));
    scenario.finish();
  }

  @Test
  void primaryStaysWhenItsBackupYieldsToo() {
    Stream.of("be-0-0", "be-0-1", "em-0", "em-1")
        .forEach(name -> scenario.cluster.setYielding(scenario.machine(name), true));
    scenario.pass(2_000);
    assertThat(scenario.memberships()).isEmpty();
  }

  @Test
  void requestedCheckpointIsOnEveryReplicaOnceTheMembershipSaysSo() {
    scenario.commit("fe-0", append(LEFT, 1), append(RIGHT, 1));
    scenario.cluster.requestCheckpoint();
    scenario.await("the checkpoint", () -> scenario.membership().agenda().checkpoint() == 1);
    assertThat(scenario.cluster.wanted(Component.BACKEND))
        .allMatch(machine -> machine.disk().checkpoints() == 1);
    scenario.finish();
  }
}
