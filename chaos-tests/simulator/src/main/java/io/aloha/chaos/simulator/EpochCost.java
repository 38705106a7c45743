package io.aloha.chaos.simulator;

import static java.util.Objects.requireNonNull;

import io.aloha.chaos.simulator.workload.RecordedCall;
import io.aloha.chaos.simulator.workload.SimulatedClients;
import io.aloha.chaos.simulator.workload.WorkloadCommand;
import io.aloha.chaos.simulator.world.EventScheduler;
import io.aloha.chaos.simulator.world.FrameInFlight;
import io.aloha.chaos.simulator.world.Latencies;
import io.aloha.chaos.simulator.world.SeededRandom;
import io.aloha.chaos.simulator.world.SimulatedCluster;
import io.aloha.chaos.simulator.world.SimulatedClusterSpec;
import io.aloha.chaos.simulator.world.SimulatedMachine;
import io.aloha.chaos.simulator.world.SimulationTrace;
import io.aloha.chaos.simulator.world.World;
import io.aloha.chaos.simulator.world.WorldObserver;
import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.EpochPolicy;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.EpochMessage;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.Notice;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What one epoch costs in a quiet simulated cluster of one partition, two replicas and many front
 * ends.
 */
record EpochCost(double messages, double managerMessages, long switchMicros, long writeMicros) {
  private static final int EPOCHS = 51;
  private static final long LIMIT_MICROS = 60 * EventScheduler.SECOND;
  private static final long POLL_MICROS = 100 * EventScheduler.MILLI;

  /** Commits lone writes, through one front end after another. The times are medians. */
  static EpochCost measure(int frontEnds, int fanOut, Latencies latencies) {
    World world =
        new World(
            new SeededRandom(1),
            latencies,
            new SimulationTrace(SimulationTrace.Detail.NONE, line -> {}));
    ClusterSettings settings =
        new ClusterSettings(
            2_000, 1, 300_000, 64 << 20, 0, EpochPolicy.ADAPTIVE.withFanOut(fanOut));
    SimulatedCluster cluster =
        new SimulatedCluster(
            world, new SimulatedClusterSpec(1, 2, frontEnds, 1, settings), 1L << 30);
    cluster.wanted().forEach(cluster::start);
    while (!cluster.atFullStrength()) {
      require(world.nowMicros() < LIMIT_MICROS, "the cluster did not form");
      world.scheduler().runFor(POLL_MICROS);
    }
    SimulatedClients clients = new SimulatedClients(world);
    Meter meter = new Meter(world);
    world.watch(meter);
    List<SimulatedMachine> machines = cluster.wanted(Component.FRONTEND);
    List<Long> writes = new ArrayList<>();
    for (int i = 0; i < EPOCHS; i++) {
      long sentAt = world.nowMicros();
      RecordedCall call =
          clients.send(
              clients.connect(machines.get(i * frontEnds / EPOCHS)),
              List.of(WorkloadCommand.add("n", 1)));
      world.scheduler().runUntil(() -> !call.waiting(), LIMIT_MICROS);
      require(call.committed(), "a write failed: " + call);
      writes.add(world.nowMicros() - sentAt);
      // Until the commit has reached everyone, the next epoch would queue behind it.
      world.scheduler().runFor(writes.get(i));
    }
    double epochs = meter.switches.size();
    return new EpochCost(
        meter.messages / epochs,
        meter.managerMessages / epochs,
        median(meter.switches),
        median(writes));
  }

  private static long median(List<Long> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }

  private static void require(boolean holds, String problem) {
    if (!holds) {
      throw new IllegalStateException(problem);
    }
  }

  /** Counts the messages of epochs, and times each from its revocation to its cap. */
  private static final class Meter implements WorldObserver {
    final List<Long> switches = new ArrayList<>();
    long messages;
    long managerMessages;
    private final World world;
    private final Map<Long, Long> revokedAt = new HashMap<>();

    Meter(World world) {
      this.world = world;
    }

    @Override
    public void sent(FrameInFlight inFlight) {
      Message message = inFlight.message();
      if (message == null || message instanceof Notice) {
        return;
      }
      messages++;
      boolean fromManager = inFlight.from().component() == Component.EPOCH_MANAGER;
      if (fromManager || inFlight.to().component() == Component.EPOCH_MANAGER) {
        managerMessages++;
      }
      if (fromManager && message instanceof EpochMessage.Grant grant) {
        revokedAt.putIfAbsent(grant.epoch() - 1, world.nowMicros());
      } else if (message instanceof Cap cap && revokedAt.containsKey(cap.epoch())) {
        switches.add(world.nowMicros() - requireNonNull(revokedAt.remove(cap.epoch())));
      }
    }
  }
}
