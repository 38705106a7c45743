package io.aloha.chaos.simulator.scenario;

import static io.aloha.chaos.simulator.scenario.Scenario.EAGER_CHECKPOINTS;
import static io.aloha.chaos.simulator.scenario.Scenario.LEFT;
import static io.aloha.chaos.simulator.scenario.Scenario.RIGHT;
import static io.aloha.chaos.simulator.scenario.Scenario.TIMEOUT_MILLIS;
import static io.aloha.chaos.simulator.workload.WorkloadCommand.append;
import static io.aloha.chaos.simulator.workload.WorkloadCommand.get;
import static io.aloha.chaos.simulator.workload.WorkloadCommand.set;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.world.SimulatedClusterSpec;
import io.aloha.chaos.simulator.world.SimulatedDisk;
import io.aloha.commands.transaction.Database.Verdict;
import io.aloha.commands.transaction.TransactionFailure;
import io.aloha.engine.message.DataMessage.Copy;
import io.aloha.engine.message.DataMessage.Stage;
import io.aloha.engine.message.RecoveryMessage.Resume;
import org.junit.jupiter.api.Test;

/** Volumes that are damaged, gone, or somebody else's. */
class LostVolumeTest {
  @Test
  void lastInSyncReplicaIsWaitedForThoughAStaleOneRuns() {
    Scenario scenario = new Scenario(1, 2, 1, 1);
    leaveOnlyAStaleReplica(scenario);

    assertThat(scenario.attempt("fe-0", get(LEFT)).failure())
        .isEqualTo(TransactionFailure.CLUSTER_DOWN);
    scenario.pass(20 * TIMEOUT_MILLIS);
    assertThat(scenario.inSync(0)).containsExactly("be-0-0");

    scenario.awaitFullStrength();
    assertThat(scenario.read("fe-0", LEFT)).isEqualTo("1,2,");
    scenario.finish();
  }

  @Test
  void forcedRecoveryPromotesAStaleReplicaAndSaysWhatIsLost() {
    Scenario scenario = new Scenario(2, 2, 1, 1);
    leaveOnlyAStaleReplica(scenario);
    assertThat(scenario.attempt("fe-0", get(LEFT)).failure())
        .isEqualTo(TransactionFailure.CLUSTER_DOWN);

    Verdict preview = scenario.forceRecovery(0, false);
    assertThat(preview.text())
        .contains("goes back to what be-0-1 had", "any later write to it is lost");
    assertThat(scenario.inSync(0)).containsExactly("be-0-0");
    force(scenario);

    assertThat(scenario.commit("fe-0", get(LEFT), get(RIGHT))).containsExactly("1,", "1,2,");
    scenario.commit("fe-0", append(LEFT, 3));
    scenario.awaitFullStrength();
    scenario.wipe("be-0-1");
    assertThat(scenario.read("fe-0", LEFT))
        .as("the old primary gave up its own history")
        .isEqualTo("1,3,");
    assertThat(scenario.violations()).isEmpty();
  }

  @Test
  void forcedRecoveryPromotesAnEmptyReplicaAndSaysThatAllIsLost() {
    Scenario scenario = new Scenario(2, 1, 1, 1);
    scenario.commit("fe-0", append(LEFT, 1), append(RIGHT, 1));
    scenario.wipe("be-0-0");
    scenario.start("be-0-0");
    assertThat(scenario.attempt("fe-0", get(LEFT)).failure())
        .isEqualTo(TransactionFailure.CLUSTER_DOWN);

    assertThat(force(scenario).text()).contains("ALL its keys are lost");

    scenario.commit("fe-0", append(LEFT, 2));
    scenario.cutPower("be-0-0", "be-1-0");
    scenario.awaitFullStrength();
    assertThat(scenario.commit("fe-0", get(LEFT), get(RIGHT))).containsExactly("2,", "1,");
    assertThat(scenario.violations()).isEmpty();
  }

  @Test
  void lastInSyncReplicaThatTheTopologyDroppedIsFoundWhenItIsListedAgain() {
    Scenario scenario = new Scenario(1, 2, 1, 1);
    scenario.cluster.listOnlyWanted();
    scenario.kill("be-0-0");
    scenario.commit("fe-0", append(LEFT, 1));
    scenario.kill("be-0-1");
    scenario.cluster.startElsewhere(scenario.machine("be-0-1"));
    scenario.setReplicas(1);
    scenario.pass(5 * TIMEOUT_MILLIS);
    assertThat(scenario.trace()).contains("raise the replicas again");

    scenario.setReplicas(2);

    scenario.awaitFullStrength();
    assertThat(scenario.read("fe-0", LEFT)).isEqualTo("1,");
    scenario.finish();
  }

  @Test
  void nothingIsForcedOnAPartitionThatHasAReplica() {
    Scenario scenario = new Scenario(1, 2, 1, 1);

    assertThat(scenario.forceRecovery(0, true).possible()).isFalse();
    assertThat(scenario.forceRecovery(7, true).text()).contains("there is no partition 7");

    assertThat(scenario.memberships()).isEmpty();
    scenario.finish();
  }

  @Test
  void learnerKeepsWhatItHasUntilItsSnapshotIsSynced() {
    Scenario scenario = new Scenario(new SimulatedClusterSpec(1, 2, 1, 1, EAGER_CHECKPOINTS));
    scenario.commit("fe-0", append(LEFT, 1));
    scenario.pass(TIMEOUT_MILLIS);
    scenario.kill("be-0-1");
    scenario.commit("fe-0", append(LEFT, 2));
    scenario.pass(TIMEOUT_MILLIS);
    scenario.start("be-0-1");
    assertThat(scenario.awaitDelivery("be-0-0", "be-0-1", Copy.class).stage())
        .isEqualTo(Stage.SNAPSHOT);

    scenario.wipe("be-0-0");
    assertThat(scenario.attempt("fe-0", get(LEFT)).failure())
        .isEqualTo(TransactionFailure.CLUSTER_DOWN);

    assertThat(force(scenario).text()).contains("goes back to what be-0-1 had");
    assertThat(scenario.read("fe-0", LEFT)).isEqualTo("1,");
    assertThat(scenario.violations()).isEmpty();
  }

  @Test
  void damagedReplicaIsRepairedFromItsPeer() {
    Scenario scenario = new Scenario(1, 2, 1, 1);
    scenario.commit("fe-0", append(LEFT, 1));
    scenario.kill("be-0-0", "be-0-1");
    scenario.damage("be-0-0");

    scenario.awaitFullStrength();

    assertThat(scenario.disk("be-0-0").damaged()).isFalse();
    scenario.wipe("be-0-1");
    assertThat(scenario.read("fe-0", LEFT)).isEqualTo("1,");
    scenario.finish();
  }

  @Test
  void damageWithNoGoodCopyIsNamedAndNeverServed() {
    Scenario scenario = new Scenario(1, 1, 1, 1);
    scenario.commit("fe-0", append(LEFT, 1));
    scenario.kill("be-0-0");
    scenario.damage("be-0-0");
    scenario.start("be-0-0");

    assertThat(scenario.attempt("fe-0", get(LEFT)).failure())
        .isEqualTo(TransactionFailure.CLUSTER_DOWN);
    assertThat(scenario.machine("be-0-0").process().node().status().ready()).isFalse();
    assertThat(scenario.machine("be-0-0").process().node().status().detail())
        .contains("wrong checksum in the log at offset");

    scenario.kill("be-0-0");
    scenario.disk("be-0-0").mend();
    scenario.finish();
  }

  @Test
  void volumeOfAnotherClusterHaltsItsNodeAndIsLeftAlone() {
    Scenario other =
        new Scenario(new SimulatedClusterSpec(1, 1, 2, 1, Scenario.RARE_CHECKPOINTS), 1L << 30, 2);
    other.commit("fe-0", append(LEFT, 99));
    SimulatedDisk foreign = other.disk("be-0-0");
    long logBytes = foreign.logBytes();
    Scenario scenario = new Scenario(1, 2, 1, 1);
    scenario.commit("fe-0", append(LEFT, 1));

    scenario.kill("be-0-0");
    scenario.machine("be-0-0").replaceDisk(foreign);
    scenario.start("be-0-0");
    scenario.await("the halt", () -> !scenario.machine("be-0-0").running());

    assertThat(scenario.violations())
        .singleElement()
        .asString()
        .contains("HaltException", "give it its own volume");
    assertThat(foreign.logBytes()).isEqualTo(logBytes);
    assertThat(scenario.read("fe-0", LEFT)).isEqualTo("1,");
  }

  @Test
  void volumeOfAnotherPartitionHaltsItsNode() {
    Scenario scenario = new Scenario(2, 2, 1, 1);
    scenario.commit("fe-0", append(LEFT, 1), append(RIGHT, 2));
    scenario.kill("be-0-0", "be-1-0");

    scenario.machine("be-0-0").replaceDisk(scenario.disk("be-1-0"));
    scenario.start("be-0-0");

    assertThat(scenario.violations())
        .singleElement()
        .asString()
        .contains("its volume holds partition 1");
    assertThat(scenario.commit("fe-0", get(LEFT), get(RIGHT))).containsExactly("1,", "2,");
  }

  private static void leaveOnlyAStaleReplica(Scenario scenario) {
    scenario.commit("fe-0", append(LEFT, 1), append(RIGHT, 1));
    scenario.commit("fe-0", set("later", "so that the first is known to be committed"));
    scenario.kill("be-0-1");
    scenario.commit("fe-0", append(LEFT, 2), append(RIGHT, 2));
    scenario.kill("be-0-0");
    scenario.start("be-0-1");
  }

  private static Verdict force(Scenario scenario) {
    Verdict verdict = scenario.forceRecovery(0, true);
    assertThat(verdict.possible()).as(verdict.text()).isTrue();
    scenario.awaitDelivery("em-0", "fe-0", Resume.class);
    return verdict;
  }
}
