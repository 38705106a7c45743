package io.aloha.chaos.simulator.fault;

import io.aloha.chaos.simulator.world.EventScheduler;
import io.aloha.chaos.simulator.world.SeededRandom;
import io.aloha.chaos.simulator.world.SimulatedCluster;
import io.aloha.chaos.simulator.world.SimulatedClusterSpec;
import io.aloha.chaos.simulator.world.SimulatedDisk;
import io.aloha.chaos.simulator.world.SimulatedMachine;
import io.aloha.chaos.simulator.world.SimulatedNetwork;
import io.aloha.chaos.simulator.world.SimulatedProcess;
import io.aloha.chaos.simulator.world.World;
import io.aloha.cluster.membership.Component;
import io.aloha.engine.message.Cap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/** Carries out each kind of fault, and sees to it that it passes. */
final class FaultInjector {
  private static final long HOUR_MILLIS = 3_600_000;

  private final SimulatedCluster cluster;
  private final World world;
  private final SeededRandom random;
  private final DataLossFaults losses;
  private final List<Runnable> cures = new ArrayList<>();
  private int lastDarkPartition;

  FaultInjector(SimulatedCluster cluster) {
    this.cluster = cluster;
    world = cluster.world();
    random = world.random();
    losses = new DataLossFaults(cluster);
    world.watch(losses);
  }

  /** Tells whether the fault could inject now. */
  boolean inject(FaultKind fault, SimulatedMachine victim) {
    SimulatedMachine backEnd =
        victim.component() == Component.BACKEND
            ? victim
            : random.pick(cluster.wanted(Component.BACKEND));
    switch (fault) {
      case DELAY ->
          cut(someLinksOf(victim), random.spread(EventScheduler.MILLI, timeoutMicros() / 2));
      case ONE_WAY_PARTITION -> cut(someLinksOf(victim), duration());
      case PARTITION -> partition(victim);
      case BROKEN_CONNECTIONS -> cluster.network().reset(someLinksOf(victim));
      case CRASH -> crash(victim);
      case CAP_HALF_SENT -> dieWithCapsHalfSent();
      case POWER_CUT -> cutPower(List.of(victim));
      case PARTITION_BLACKOUT -> {
        lastDarkPartition = backEnd.partition();
        cutPower(replicasOf(lastDarkPartition));
      }
      case BLACKOUT ->
          cutPower(random.chance(0.5) ? cluster.wanted(Component.BACKEND) : cluster.wanted());
      case SPLIT_BRAIN -> splitBrain();
      case PAUSE -> pause(victim.process());
      case SLOW_DISK -> slowDown(backEnd);
      case FULL_DISK -> fill(backEnd.disk());
      case STORE_OUTAGE -> cureAfter(duration(), cluster.store().becomeUnreachable()::lift);
      case CLOCK_JUMP -> victim.jumpClock(random.between(-HOUR_MILLIS, HOUR_MILLIS));
      case TOPOLOGY_EDIT -> editTopology();
      case RESHARD -> reshard();
      case SHUTDOWN -> shutDown(victim);
      case SWITCHOVER -> {
        cluster.setYielding(victim, true);
        cureAfter(timeoutMicros() + duration(), () -> cluster.setYielding(victim, false));
      }
      case LOST_MEMBERSHIP -> {
        return losses.loseMembership();
      }
      case WIPED_DISK -> {
        return losses.wipe(backEnd) && restartAfter(duration(), backEnd);
      }
      case DAMAGED_RECORD -> {
        return damage(backEnd);
      }
    }
    return true;
  }

  /** Ends every fault that is still going on. */
  void cureAll() {
    while (!cures.isEmpty()) {
      cures.remove(random.below(cures.size())).run();
    }
  }

  boolean restartAfter(long micros, SimulatedMachine machine) {
    cureAfter(
        micros,
        random.chance(0.3) ? () -> cluster.startElsewhere(machine) : () -> cluster.start(machine));
    return true;
  }

  private void crash(SimulatedMachine victim) {
    cluster.kill(victim);
    restartAfter(duration(), victim);
  }

  private void shutDown(SimulatedMachine victim) {
    SimulatedProcess process = victim.process();
    cluster.shutDown(victim);
    cureAfter(
        duration(),
        () -> {
          if (process.alive()) {
            cluster.kill(victim);
          }
          cluster.start(victim);
        });
  }

  private void reshard() {
    int now = cluster.shape().partitions();
    int next =
        random.pick(IntStream.of(1, 2, 2, 3, 3, 4).filter(count -> count != now).boxed().toList());
    world.tell("fault", () -> next + " partitions");
    cluster.reshape(cluster.shape().withPartitions(next));
  }

  private void cutPower(List<SimulatedMachine> machines) {
    long outage = duration();
    for (SimulatedMachine machine : machines) {
      cluster.cutPower(machine);
      restartAfter(outage + (random.chance(0.1) ? duration() : random.below(20_000)), machine);
    }
  }

  private List<SimulatedMachine> replicasOf(int partition) {
    return cluster.wanted().stream().filter(machine -> machine.partition() == partition).toList();
  }

  private boolean damage(SimulatedMachine backEnd) {
    boolean damaged = losses.damage(backEnd);
    if (damaged && random.chance(0.7)) {
      crash(backEnd);
    }
    return damaged;
  }

  private void pause(SimulatedProcess process) {
    process.pause();
    cureAfter(duration(), process::resume);
  }

  private void slowDown(SimulatedMachine backEnd) {
    long micros = duration();
    backEnd.setDiskLagMicros(micros);
    cureAfter(micros, () -> backEnd.setDiskLagMicros(0));
  }

  private void fill(SimulatedDisk disk) {
    disk.setNearlyFull(true);
    cureAfter(timeoutMicros() / 4 + duration(), () -> disk.setNearlyFull(false));
  }

  /** Parts the victim from the rest: alone, with a few others, or with about half of them. */
  private void partition(SimulatedMachine victim) {
    double share = random.pick(List.of(0.0, 0.25, 0.5));
    List<SimulatedMachine> side =
        cluster.machines().stream()
            .filter(machine -> machine.equals(victim) || random.chance(share))
            .toList();
    cutOff(side, duration());
  }

  private void splitBrain() {
    String zone = "-" + random.below(Math.max(2, cluster.shape().frontEnds()));
    boolean withManager = random.chance(0.3);
    List<SimulatedMachine> side =
        cluster.wanted().stream()
            .filter(machine -> machine.name().endsWith(zone))
            .filter(machine -> withManager || machine.component() != Component.EPOCH_MANAGER)
            .toList();
    cutOff(side, random.between(3 * timeoutMicros() / 2, 3 * timeoutMicros()));
  }

  /** Only the partition that may have forgotten a batch gets the caps, so they come to differ. */
  private void dieWithCapsHalfSent() {
    SimulatedMachine manager =
        cluster.machine(cluster.store().newest().orElseThrow().manager().name());
    int hearing = lastDarkPartition;
    SimulatedNetwork.Obstacle hold =
        cluster
            .network()
            .hold(
                frame ->
                    frame.from().equals(manager)
                        && frame.to().partition() != hearing
                        && frame.carries(Cap.class));
    cureAfter(
        random.between(EventScheduler.MILLI, timeoutMicros() / 2),
        () -> {
          cluster.network().loseHeldFrames();
          hold.lift();
          crash(manager);
        });
  }

  private void cutOff(List<SimulatedMachine> side, long micros) {
    world.tell("fault", () -> side + " are cut off");
    cut((from, to) -> side.contains(from) != side.contains(to), micros);
  }

  /** The paths from, or else to, the victim: all of them, or some. */
  private BiPredicate<SimulatedMachine, SimulatedMachine> someLinksOf(SimulatedMachine victim) {
    double share = random.pick(List.of(0.2, 0.5, 1.0));
    List<SimulatedMachine> peers =
        cluster.machines().stream().filter(peer -> random.chance(share)).toList();
    boolean outward = random.chance(0.5);
    world.tell("fault", () -> victim + (outward ? " to " : " from ") + peers);
    return outward
        ? (from, to) -> from.equals(victim) && peers.contains(to)
        : (from, to) -> to.equals(victim) && peers.contains(from);
  }

  private void cut(BiPredicate<SimulatedMachine, SimulatedMachine> paths, long micros) {
    cureAfter(micros, cluster.network().cut(paths)::lift);
  }

  private void editTopology() {
    if (random.chance(0.2)) {
      cluster.requestCheckpoint();
    }
    SimulatedClusterSpec shape = cluster.shape();
    int count = 1 + random.below(3);
    SimulatedClusterSpec next =
        switch (random.below(5)) {
          case 0, 1 ->
              shape.withCounts(
                  Math.max(count, shape.settings().minInSync()),
                  shape.frontEnds(),
                  shape.managers());
          case 2 -> shape.withCounts(shape.replicas(), count, shape.managers());
          case 3 -> shape.withSettings(SimulatedClusterSpec.pickSettings(random, shape.replicas()));
          default -> shape.withCounts(shape.replicas(), shape.frontEnds(), count);
        };
    world.tell("fault", next::toString);
    cluster.reshape(next);
  }

  /** Half of all faults are brief, and the others last about as long as it takes to notice them. */
  private long duration() {
    return random.chance(0.5)
        ? random.spread(EventScheduler.MILLI, timeoutMicros() / 2)
        : random.between(timeoutMicros() / 2, 3 * timeoutMicros());
  }

  private long timeoutMicros() {
    return cluster.shape().settings().failureTimeoutMillis() * EventScheduler.MILLI;
  }

  private void cureAfter(long micros, Runnable cure) {
    world.tell("fault", () -> "lasts " + micros / EventScheduler.MILLI + " ms");
    cures.add(cure);
    world.after(
        micros,
        () -> {
          if (cures.remove(cure)) {
            cure.run();
          }
        });
  }
}
