package io.aloha.chaos.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.invariant.ContentionNeverAborts;
import io.aloha.chaos.simulator.invariant.ExpiredKeysStayGone;
import io.aloha.chaos.simulator.invariant.Invariant;
import io.aloha.chaos.simulator.invariant.QuietWhenIdle;
import io.aloha.chaos.simulator.invariant.SerialModel;
import io.aloha.chaos.simulator.invariant.SomethingCommits;
import io.aloha.chaos.simulator.workload.RarePathWorkload;
import io.aloha.chaos.simulator.workload.RegisterWorkload;
import io.aloha.chaos.simulator.workload.SimulatedClients;
import io.aloha.chaos.simulator.workload.WorkloadCommand;
import io.aloha.chaos.simulator.world.EventScheduler;
import io.aloha.chaos.simulator.world.InvariantViolation;
import io.aloha.chaos.simulator.world.Latencies;
import io.aloha.chaos.simulator.world.SeededRandom;
import io.aloha.chaos.simulator.world.SimulatedCluster;
import io.aloha.chaos.simulator.world.SimulatedClusterSpec;
import io.aloha.chaos.simulator.world.SimulationTrace;
import io.aloha.chaos.simulator.world.World;
import io.aloha.cluster.membership.ClusterSettings;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The invariants that no mutant trips can fail too. */
class InvariantsTest {
  private final World world =
      new World(new SeededRandom(1), Latencies.STEADY, SimulationTrace.NONE);
  private final SimulatedCluster cluster =
      new SimulatedCluster(
          world,
          new SimulatedClusterSpec(1, 2, 1, 1, new ClusterSettings(2_000, 1, 300_000, 1 << 20)),
          1L << 30);
  private final Testbed testbed = new Testbed(cluster);
  private final SimulatedClients clients = testbed.clients();

  @BeforeEach
  void startCluster() {
    assertThat(testbed.reachFullStrength()).isTrue();
  }

  @Test
  void serialModelNoticesAWriteThatNoClientMade() {
    run(clients, WorkloadCommand.add(RegisterWorkload.TURN, 1), WorkloadCommand.set("key", "1"));
    run(new SimulatedClients(world), WorkloadCommand.set("key", "2"));
    run(clients, WorkloadCommand.get(RegisterWorkload.TURN), WorkloadCommand.get("key"));
    assertBroken(new SerialModel(world, clients), "serial model");
  }

  @Test
  void leaseThatComesBackIsNoticed() {
    String lease = RarePathWorkload.LEASE_PREFIX + 0;
    for (WorkloadCommand change :
        List.of(
            WorkloadCommand.set(lease, "held"),
            WorkloadCommand.delete(lease),
            WorkloadCommand.set(lease, "held"))) {
      run(new SimulatedClients(world), change);
      run(clients, WorkloadCommand.get(lease));
    }
    assertBroken(new ExpiredKeysStayGone(world, clients), "expired key returns");
  }

  @Test
  void runOfReadsAloneProvesNothing() {
    run(clients, WorkloadCommand.get("key"));
    assertBroken(new SomethingCommits(world, clients), "nothing committed");
  }

  @Test
  void recoveryInARunWithoutFaultsCountsAsAnAbort() {
    ContentionNeverAborts invariant = new ContentionNeverAborts(world, clients);
    world.watch(invariant);
    cluster.kill(cluster.machine("be-0-1"));
    run(clients, WorkloadCommand.set("key", "1"));
    assertBroken(invariant, "abort without a fault");
  }

  @Test
  void clusterThatKeepsWritingIsNotQuiet() {
    for (int i = 0; i < 100; i++) {
      world.after(
          i * 100L * EventScheduler.MILLI, () -> send(clients, WorkloadCommand.set("key", "1")));
    }
    assertBroken(new QuietWhenIdle(cluster), "writes when idle");
  }

  private void send(SimulatedClients from, WorkloadCommand... commands) {
    from.send(from.connect(cluster.machine("fe-0")), List.of(commands));
  }

  private void run(SimulatedClients from, WorkloadCommand... commands) {
    send(from, commands);
    world.scheduler().runFor(100 * EventScheduler.MILLI);
  }

  private void assertBroken(Invariant invariant, String kind) {
    invariant.check();
    assertThat(world.violations()).extracting(InvariantViolation::kind).containsExactly(kind);
  }
}
