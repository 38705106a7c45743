package io.aloha.chaos.simulator.workload;

import io.aloha.chaos.simulator.world.Cluster;
import io.aloha.chaos.simulator.world.Dice;
import io.aloha.chaos.simulator.world.Machine;
import io.aloha.chaos.simulator.world.Scheduler;
import io.aloha.chaos.simulator.world.World;
import io.aloha.engine.membership.Component;
import io.aloha.engine.transaction.Database;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Decides when and where a workload's transactions are sent: a trickle throughout, and bursts on
 * request. Nobody waits for an answer before sending more, so connections are pipelines.
 */
public final class Traffic {
  private static final int PIPELINES = 2;

  private record Pipeline(Machine frontEnd, int index) {}

  private final Cluster cluster;
  private final Clients clients;
  private final Workload workload;
  private final World world;
  private final Dice dice;
  private final double readChance;
  private final Map<Pipeline, Session> sessions = new HashMap<>();
  private boolean stopped;

  public Traffic(Cluster cluster, Clients clients, Workload workload) {
    this.cluster = cluster;
    this.clients = clients;
    this.workload = workload;
    world = cluster.world();
    dice = world.dice();
    readChance = 0.25 + 0.15 * dice.below(3);
  }

  public void trickle() {
    if (!stopped) {
      burst(1 + dice.below(3), 2 * Scheduler.MILLI);
      world.after(dice.between(1, 100 * Scheduler.MILLI), this::trickle);
    }
  }

  /** Sends transactions at random moments of the coming span. */
  public void burst(int transactions, long spanMicros) {
    for (int i = 0; i < transactions; i++) {
      world.after(dice.between(0, spanMicros), this::sendOne);
    }
  }

  public void stop() {
    stopped = true;
  }

  private void sendOne() {
    List<Machine> frontEnds = cluster.running(Component.FRONTEND);
    if (stopped || frontEnds.isEmpty()) {
      return;
    }
    Machine frontEnd = dice.pick(frontEnds);
    if (((Database) frontEnd.process().node()).saturated()) {
      return;
    }
    boolean read = dice.chance(readChance);
    // Only a read with nothing before it on its connection takes the path that skips the epoch.
    Session session = read && dice.chance(0.7) ? clients.connect(frontEnd) : pipeline(frontEnd);
    workload.sent(clients.send(session, read ? workload.read() : workload.write()));
  }

  private Session pipeline(Machine frontEnd) {
    return sessions.compute(
        new Pipeline(frontEnd, dice.below(PIPELINES)),
        (pipeline, old) -> old != null && old.frontEnd().alive() ? old : clients.connect(frontEnd));
  }
}
