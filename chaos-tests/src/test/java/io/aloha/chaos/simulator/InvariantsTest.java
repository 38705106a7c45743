package io.aloha.chaos.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.invariant.ContentionNeverAborts;
import io.aloha.chaos.simulator.invariant.ExpiredKeysStayGone;
import io.aloha.chaos.simulator.invariant.Invariant;
import io.aloha.chaos.simulator.invariant.QuietWhenIdle;
import io.aloha.chaos.simulator.invariant.SerialModel;
import io.aloha.chaos.simulator.invariant.SomethingCommits;
import io.aloha.chaos.simulator.workload.Clients;
import io.aloha.chaos.simulator.workload.Command;
import io.aloha.chaos.simulator.workload.Extras;
import io.aloha.chaos.simulator.workload.Registers;
import io.aloha.chaos.simulator.world.Cluster;
import io.aloha.chaos.simulator.world.Dice;
import io.aloha.chaos.simulator.world.Scheduler;
import io.aloha.chaos.simulator.world.Shape;
import io.aloha.chaos.simulator.world.Timing;
import io.aloha.chaos.simulator.world.Trace;
import io.aloha.chaos.simulator.world.Violation;
import io.aloha.chaos.simulator.world.World;
import io.aloha.engine.membership.Settings;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The invariants that no mutant trips can fail too. */
class InvariantsTest {
  private final World world = new World(new Dice(1), Timing.STEADY, Trace.NONE);
  private final Cluster cluster =
      new Cluster(world, new Shape(1, 2, 1, 1, new Settings(2_000, 1, 300_000, 1 << 20)), 1L << 30);
  private final Testbed testbed = new Testbed(cluster);
  private final Clients clients = testbed.clients();

  @BeforeEach
  void startCluster() {
    assertThat(testbed.reachFullStrength()).isTrue();
  }

  @Test
  void serialModelNoticesAWriteThatNoClientMade() {
    run(clients, Command.add(Registers.TURN, 1), Command.set("key", "1"));
    run(new Clients(world), Command.set("key", "2"));
    run(clients, Command.get(Registers.TURN), Command.get("key"));
    assertBroken(new SerialModel(world, clients), "serial model");
  }

  @Test
  void leaseThatComesBackIsNoticed() {
    String lease = Extras.LEASE_PREFIX + 0;
    for (Command change :
        List.of(Command.set(lease, "held"), Command.delete(lease), Command.set(lease, "held"))) {
      run(new Clients(world), change);
      run(clients, Command.get(lease));
    }
    assertBroken(new ExpiredKeysStayGone(world, clients), "expired key returns");
  }

  @Test
  void runOfReadsAloneProvesNothing() {
    run(clients, Command.get("key"));
    assertBroken(new SomethingCommits(world, clients), "nothing committed");
  }

  @Test
  void recoveryInARunWithoutFaultsCountsAsAnAbort() {
    ContentionNeverAborts invariant = new ContentionNeverAborts(world, clients);
    world.watch(invariant);
    cluster.kill(cluster.machine("be-0-1"));
    run(clients, Command.set("key", "1"));
    assertBroken(invariant, "abort without a fault");
  }

  @Test
  void clusterThatKeepsWritingIsNotQuiet() {
    for (int i = 0; i < 100; i++) {
      world.after(i * 100L * Scheduler.MILLI, () -> send(clients, Command.set("key", "1")));
    }
    assertBroken(new QuietWhenIdle(cluster), "writes when idle");
  }

  private void send(Clients from, Command... commands) {
    from.send(from.connect(cluster.machine("fe-0")), List.of(commands));
  }

  private void run(Clients from, Command... commands) {
    send(from, commands);
    world.scheduler().runFor(100 * Scheduler.MILLI);
  }

  private void assertBroken(Invariant invariant, String kind) {
    invariant.check();
    assertThat(world.violations()).extracting(Violation::kind).containsExactly(kind);
  }
}
