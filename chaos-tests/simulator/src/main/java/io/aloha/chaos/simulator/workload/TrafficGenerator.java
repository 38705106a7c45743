package io.aloha.chaos.simulator.workload;

import io.aloha.chaos.simulator.world.EventScheduler;
import io.aloha.chaos.simulator.world.SeededRandom;
import io.aloha.chaos.simulator.world.SimulatedCluster;
import io.aloha.chaos.simulator.world.SimulatedMachine;
import io.aloha.chaos.simulator.world.World;
import io.aloha.cluster.membership.Component;
import io.aloha.commands.transaction.Database;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Decides when and where a workload's transactions are sent: a trickle throughout, and bursts on
 * request. Nobody waits for an answer before sending more, so connections are pipelines.
 */
public final class TrafficGenerator {
  private static final int PIPELINES = 2;

  private record Pipeline(SimulatedMachine frontEnd, int index) {}

  private final SimulatedCluster cluster;
  private final SimulatedClients clients;
  private final SimulatedWorkload workload;
  private final World world;
  private final SeededRandom random;
  private final double readChance;
  private final Map<Pipeline, WorkloadConnection> sessions = new HashMap<>();
  private boolean stopped;

  public TrafficGenerator(
      SimulatedCluster cluster, SimulatedClients clients, SimulatedWorkload workload) {
    this.cluster = cluster;
    this.clients = clients;
    this.workload = workload;
    world = cluster.world();
    random = world.random();
    readChance = 0.25 + 0.15 * random.below(3);
  }

  public void trickle() {
    if (!stopped) {
      burst(1 + random.below(3), 2 * EventScheduler.MILLI);
      world.after(random.between(1, 100 * EventScheduler.MILLI), this::trickle);
    }
  }

  /** Sends transactions at random moments of the coming span. */
  public void burst(int transactions, long spanMicros) {
    for (int i = 0; i < transactions; i++) {
      world.after(random.between(0, spanMicros), this::sendOne);
    }
  }

  public void stop() {
    stopped = true;
  }

  private void sendOne() {
    List<SimulatedMachine> frontEnds = cluster.running(Component.FRONTEND);
    if (stopped || frontEnds.isEmpty()) {
      return;
    }
    SimulatedMachine frontEnd = random.pick(frontEnds);
    if (((Database) frontEnd.process().node()).saturated()) {
      return;
    }
    boolean read = random.chance(readChance);
    // Only a read with nothing before it on its connection takes the path that skips the epoch.
    WorkloadConnection connection =
        read && random.chance(0.7) ? clients.connect(frontEnd) : pipeline(frontEnd);
    workload.sent(clients.send(connection, read ? workload.read() : workload.write()));
  }

  private WorkloadConnection pipeline(SimulatedMachine frontEnd) {
    return sessions.compute(
        new Pipeline(frontEnd, random.below(PIPELINES)),
        (pipeline, old) -> old != null && old.frontEnd().alive() ? old : clients.connect(frontEnd));
  }
}
