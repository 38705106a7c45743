package io.aloha.chaos.simulator;

import io.aloha.chaos.simulator.invariant.BoundedLogs;
import io.aloha.chaos.simulator.invariant.EqualReplicas;
import io.aloha.chaos.simulator.invariant.EveryRequestEnds;
import io.aloha.chaos.simulator.invariant.Invariant;
import io.aloha.chaos.simulator.invariant.QuietWhenIdle;
import io.aloha.chaos.simulator.invariant.VersionNeverFalls;
import io.aloha.chaos.simulator.workload.RecordedCall;
import io.aloha.chaos.simulator.workload.SimulatedClients;
import io.aloha.chaos.simulator.workload.WorkloadCommand;
import io.aloha.chaos.simulator.world.EventScheduler;
import io.aloha.chaos.simulator.world.SimulatedCluster;
import io.aloha.chaos.simulator.world.SimulatedMachine;
import io.aloha.chaos.simulator.world.World;
import io.aloha.cluster.membership.Component;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;

/** A cluster and its clients, with the beginning and the end that every run shares. */
public final class Testbed {
  private static final long POLL_MICROS = 20 * EventScheduler.MILLI;

  /** Long enough for the longest back-off from a node that kept failing. */
  private static final long RECOVERY_MICROS = 20 * EventScheduler.SECOND;

  /**
   * Far more than a sound run needs, so that an endless exchange of messages fails rather than
   * stalls it.
   */
  private static final long MOST_EVENTS = 500_000;

  private final SimulatedCluster cluster;
  private final World world;
  private final SimulatedClients clients;

  public Testbed(SimulatedCluster cluster) {
    this.cluster = cluster;
    world = cluster.world();
    clients = new SimulatedClients(world);
    world.watch(new VersionNeverFalls(world));
  }

  public SimulatedClients clients() {
    return clients;
  }

  /** Starts whatever wanted node is not running, and tells whether the cluster became complete. */
  public boolean reachFullStrength() {
    cluster.wanted().forEach(cluster::start);
    if (eventually(cluster::atFullStrength)) {
      cluster.machines().stream()
          .filter(machine -> !cluster.wanted().contains(machine))
          .forEach(cluster::kill);
      return true;
    }
    world.violated(
        "not at full strength",
        cluster.wanted().stream().map(Testbed::statusOf).collect(Collectors.joining()));
    return false;
  }

  /** Once faults have ended: waits for the repair, reads everything and inspects the replicas. */
  public void finish(List<WorkloadCommand> readEverything) {
    if (!reachFullStrength()) {
      return;
    }
    eventually(() -> clients.calls().stream().noneMatch(RecordedCall::waiting));

    for (SimulatedMachine frontEnd : cluster.wanted(Component.FRONTEND)) {
      RecordedCall read = clients.send(clients.connect(frontEnd), readEverything);
      world.scheduler().runUntil(() -> !read.waiting(), RECOVERY_MICROS);
      if (!read.committed()) {
        world.violated("final read fails", read.toString());
      }
    }
    List.of(
            new EveryRequestEnds(world, clients),
            new QuietWhenIdle(cluster),
            new EqualReplicas(cluster),
            new BoundedLogs(cluster))
        .forEach(Invariant::check);
  }

  private boolean eventually(BooleanSupplier condition) {
    long deadline = world.nowMicros() + RECOVERY_MICROS;
    while (!condition.getAsBoolean()) {
      if (world.nowMicros() >= deadline || world.scheduler().scheduled() > MOST_EVENTS) {
        return false;
      }
      world.scheduler().runFor(POLL_MICROS);
    }
    return true;
  }

  private static String statusOf(SimulatedMachine machine) {
    String status = machine.running() ? machine.process().node().status().detail() : "stopped";
    return "\n  " + machine + ": " + status;
  }
}
