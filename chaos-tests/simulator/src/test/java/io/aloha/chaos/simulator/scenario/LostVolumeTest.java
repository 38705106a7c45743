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
    Scenario script = new Scenario(1, 2, 1, 1);
    leaveOnlyAStaleReplica(script);

    assertThat(script.attempt("fe-0", get(LEFT)).failure())
        .isEqualTo(TransactionFailure.CLUSTER_DOWN);
    script.pass(20 * TIMEOUT_MILLIS);
    assertThat(script.inSync(0)).containsExactly("be-0-0");

    script.awaitFullStrength();
    assertThat(script.read("fe-0", LEFT)).isEqualTo("1,2,");
    script.finish();
  }

  @Test
  void forcedRecoveryPromotesAStaleReplicaAndSaysWhatIsLost() {
    Scenario script = new Scenario(2, 2, 1, 1);
    leaveOnlyAStaleReplica(script);
    assertThat(script.attempt("fe-0", get(LEFT)).failure())
        .isEqualTo(TransactionFailure.CLUSTER_DOWN);

    Verdict preview = script.forceRecovery(0, false);
    assertThat(preview.text())
        .contains("goes back to what be-0-1 had", "any later write to it is lost");
    assertThat(script.inSync(0)).containsExactly("be-0-0");
    force(script);

    assertThat(script.commit("fe-0", get(LEFT), get(RIGHT))).containsExactly("1,", "1,2,");
    script.commit("fe-0", append(LEFT, 3));
    script.awaitFullStrength();
    script.wipe("be-0-1");
    assertThat(script.read("fe-0", LEFT))
        .as("the old primary gave up its own history")
        .isEqualTo("1,3,");
    assertThat(script.violations()).isEmpty();
  }

  @Test
  void forcedRecoveryPromotesAnEmptyReplicaAndSaysThatAllIsLost() {
    Scenario script = new Scenario(2, 1, 1, 1);
    script.commit("fe-0", append(LEFT, 1), append(RIGHT, 1));
    script.wipe("be-0-0");
    script.start("be-0-0");
    assertThat(script.attempt("fe-0", get(LEFT)).failure())
        .isEqualTo(TransactionFailure.CLUSTER_DOWN);

    assertThat(force(script).text()).contains("ALL its keys are lost");

    script.commit("fe-0", append(LEFT, 2));
    script.cutPower("be-0-0", "be-1-0");
    script.awaitFullStrength();
    assertThat(script.commit("fe-0", get(LEFT), get(RIGHT))).containsExactly("2,", "1,");
    assertThat(script.violations()).isEmpty();
  }

  @Test
  void lastInSyncReplicaThatTheTopologyDroppedIsFoundWhenItIsListedAgain() {
    Scenario script = new Scenario(1, 2, 1, 1);
    script.cluster.listOnlyWanted();
    script.kill("be-0-0");
    script.commit("fe-0", append(LEFT, 1));
    script.kill("be-0-1");
    script.cluster.startElsewhere(script.machine("be-0-1"));
    script.setReplicas(1);
    script.pass(5 * TIMEOUT_MILLIS);
    assertThat(script.story()).contains("raise the replicas again");

    script.setReplicas(2);

    script.awaitFullStrength();
    assertThat(script.read("fe-0", LEFT)).isEqualTo("1,");
    script.finish();
  }

  @Test
  void nothingIsForcedOnAPartitionThatHasAReplica() {
    Scenario script = new Scenario(1, 2, 1, 1);

    assertThat(script.forceRecovery(0, true).possible()).isFalse();
    assertThat(script.forceRecovery(7, true).text()).contains("there is no partition 7");

    assertThat(script.memberships()).isEmpty();
    script.finish();
  }

  @Test
  void learnerKeepsWhatItHasUntilItsSnapshotIsSynced() {
    Scenario script = new Scenario(new SimulatedClusterSpec(1, 2, 1, 1, EAGER_CHECKPOINTS));
    script.commit("fe-0", append(LEFT, 1));
    script.pass(TIMEOUT_MILLIS);
    script.kill("be-0-1");
    script.commit("fe-0", append(LEFT, 2));
    script.pass(TIMEOUT_MILLIS);
    script.start("be-0-1");
    assertThat(script.awaitDelivery("be-0-0", "be-0-1", Copy.class).stage())
        .isEqualTo(Stage.SNAPSHOT);

    script.wipe("be-0-0");
    assertThat(script.attempt("fe-0", get(LEFT)).failure())
        .isEqualTo(TransactionFailure.CLUSTER_DOWN);

    assertThat(force(script).text()).contains("goes back to what be-0-1 had");
    assertThat(script.read("fe-0", LEFT)).isEqualTo("1,");
    assertThat(script.violations()).isEmpty();
  }

  @Test
  void damagedReplicaIsRepairedFromItsPeer() {
    Scenario script = new Scenario(1, 2, 1, 1);
    script.commit("fe-0", append(LEFT, 1));
    script.kill("be-0-0", "be-0-1");
    script.damage("be-0-0");

    script.awaitFullStrength();

    assertThat(script.disk("be-0-0").damaged()).isFalse();
    script.wipe("be-0-1");
    assertThat(script.read("fe-0", LEFT)).isEqualTo("1,");
    script.finish();
  }

  @Test
  void damageWithNoGoodCopyIsNamedAndNeverServed() {
    Scenario script = new Scenario(1, 1, 1, 1);
    script.commit("fe-0", append(LEFT, 1));
    script.kill("be-0-0");
    script.damage("be-0-0");
    script.start("be-0-0");

    assertThat(script.attempt("fe-0", get(LEFT)).failure())
        .isEqualTo(TransactionFailure.CLUSTER_DOWN);
    assertThat(script.machine("be-0-0").process().node().status().ready()).isFalse();
    assertThat(script.machine("be-0-0").process().node().status().detail())
        .contains("wrong checksum in the log at offset");

    script.kill("be-0-0");
    script.disk("be-0-0").mend();
    script.finish();
  }

  @Test
  void volumeOfAnotherClusterHaltsItsNodeAndIsLeftAlone() {
    Scenario other =
        new Scenario(new SimulatedClusterSpec(1, 1, 2, 1, Scenario.RARE_CHECKPOINTS), 1L << 30, 2);
    other.commit("fe-0", append(LEFT, 99));
    SimulatedDisk foreign = other.disk("be-0-0");
    long logBytes = foreign.logBytes();
    Scenario script = new Scenario(1, 2, 1, 1);
    script.commit("fe-0", append(LEFT, 1));

    script.kill("be-0-0");
    script.machine("be-0-0").replaceDisk(foreign);
    script.start("be-0-0");
    script.await("the halt", () -> !script.machine("be-0-0").running());

    assertThat(script.violations())
        .singleElement()
        .asString()
        .contains("HaltException", "give it its own volume");
    assertThat(foreign.logBytes()).isEqualTo(logBytes);
    assertThat(script.read("fe-0", LEFT)).isEqualTo("1,");
  }

  @Test
  void volumeOfAnotherPartitionHaltsItsNode() {
    Scenario script = new Scenario(2, 2, 1, 1);
    script.commit("fe-0", append(LEFT, 1), append(RIGHT, 2));
    script.kill("be-0-0", "be-1-0");

    script.machine("be-0-0").replaceDisk(script.disk("be-1-0"));
    script.start("be-0-0");

    assertThat(script.violations())
        .singleElement()
        .asString()
        .contains("its volume holds partition 1");
    assertThat(script.commit("fe-0", get(LEFT), get(RIGHT))).containsExactly("1,", "2,");
  }

  private static void leaveOnlyAStaleReplica(Scenario script) {
    script.commit("fe-0", append(LEFT, 1), append(RIGHT, 1));
    script.commit("fe-0", set("later", "so that the first is known to be committed"));
    script.kill("be-0-1");
    script.commit("fe-0", append(LEFT, 2), append(RIGHT, 2));
    script.kill("be-0-0");
    script.start("be-0-1");
  }

  private static Verdict force(Scenario script) {
    Verdict verdict = script.forceRecovery(0, true);
    assertThat(verdict.possible()).as(verdict.text()).isTrue();
    script.awaitDelivery("em-0", "fe-0", Resume.class);
    return verdict;
  }
}
