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
  private final Scenario script = new Scenario(2, 2, 2, 2);

  @ParameterizedTest
  @ValueSource(strings = {"be-0-0", "be-0-1", "em-0", "em-1", "fe-1"})
  void nodeLeavesTheMembershipBeforeItStops(String name) {
    script.cluster.shutDown(script.machine(name));
    for (int element = 1; script.machine(name).running(); element++) {
      script.commit("fe-0", append(LEFT, element), append(RIGHT, element));
    }
    assertThat(script.memberships())
        .singleElement()
        .satisfies(next -> assertThat(next.cause()).contains(name + " shuts down"));
    script.finish();
  }

  @Test
  void replicasThatStopTogetherLeaveOneInSync() {
    script.commit("fe-0", append(LEFT, 1));
    script.cluster.shutDown(script.machine("be-0-0"));
    script.cluster.shutDown(script.machine("be-0-1"));
    script.await(
        "both to stop",
        () -> !script.machine("be-0-0").running() && !script.machine("be-0-1").running());
    assertThat(script.inSync(0)).isNotEmpty();
    script.finish();
  }

  @ParameterizedTest
  @CsvSource({"be-1-0, be-1-1", "em-0, em-1"})
  void yieldingPrimaryBecomesABackupInOneVersion(String primary, String backup) {
    script.cluster.setYielding(script.machine(primary), true);
    for (int element = 1; !script.is(backup, Role.PRIMARY); element++) {
      script.commit("fe-0", append(RIGHT, element));
    }
    script.pass(2_000);
    assertThat(script.is(primary, Role.BACKUP)).isTrue();
    assertThat(script.memberships())
        .singleElement()
        .satisfies(next -> assertThat(next.cause()).contains(primary + " hands over to " + backup));
    script.finish();
  }

  @Test
  void primaryStaysWhenItsBackupYieldsToo() {
    Stream.of("be-0-0", "be-0-1", "em-0", "em-1")
        .forEach(name -> script.cluster.setYielding(script.machine(name), true));
    script.pass(2_000);
    assertThat(script.memberships()).isEmpty();
  }

  @Test
  void requestedCheckpointIsOnEveryReplicaOnceTheMembershipSaysSo() {
    script.commit("fe-0", append(LEFT, 1), append(RIGHT, 1));
    script.cluster.requestCheckpoint();
    script.await("the checkpoint", () -> script.membership().agenda().checkpoint() == 1);
    assertThat(script.cluster.wanted(Component.BACKEND))
        .allMatch(machine -> machine.disk().checkpoints() == 1);
    script.finish();
  }
}
