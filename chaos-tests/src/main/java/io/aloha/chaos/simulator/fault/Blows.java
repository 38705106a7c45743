package io.aloha.chaos.simulator.fault;

import io.aloha.chaos.simulator.world.Cluster;
import io.aloha.chaos.simulator.world.Dice;
import io.aloha.chaos.simulator.world.Disk;
import io.aloha.chaos.simulator.world.Machine;
import io.aloha.chaos.simulator.world.NodeProcess;
import io.aloha.chaos.simulator.world.Scheduler;
import io.aloha.chaos.simulator.world.Shape;
import io.aloha.chaos.simulator.world.Wires;
import io.aloha.chaos.simulator.world.World;
import io.aloha.engine.membership.Component;
import io.aloha.engine.message.Cap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/** Carries out each kind of fault, and sees to it that it passes. */
final class Blows {
  private static final long HOUR_MILLIS = 3_600_000;

  private final Cluster cluster;
  private final World world;
  private final Dice dice;
  private final DataLosses losses;
  private final List<Runnable> cures = new ArrayList<>();
  private int lastDarkPartition;

  Blows(Cluster cluster) {
    this.cluster = cluster;
    world = cluster.world();
    dice = world.dice();
    losses = new DataLosses(cluster);
    world.watch(losses);
  }

  /** Tells whether the fault could strike now. */
  boolean strike(Fault fault, Machine victim) {
    Machine backEnd =
        victim.component() == Component.BACKEND
            ? victim
            : dice.pick(cluster.wanted(Component.BACKEND));
    switch (fault) {
      case DELAY -> cut(someLinksOf(victim), dice.spread(Scheduler.MILLI, timeoutMicros() / 2));
      case ONE_WAY_PARTITION -> cut(someLinksOf(victim), duration());
      case PARTITION -> partition(victim);
      case BROKEN_CONNECTIONS -> cluster.wires().reset(someLinksOf(victim));
      case CRASH -> crash(victim);
      case CAP_HALF_SENT -> dieWithCapsHalfSent();
      case POWER_CUT -> cutPower(List.of(victim));
      case PARTITION_BLACKOUT -> {
        lastDarkPartition = backEnd.partition();
        cutPower(replicasOf(lastDarkPartition));
      }
      case BLACKOUT ->
          cutPower(dice.chance(0.5) ? cluster.wanted(Component.BACKEND) : cluster.wanted());
      case SPLIT_BRAIN -> splitBrain();
      case PAUSE -> pause(victim.process());
      case SLOW_DISK -> slowDown(backEnd);
      case FULL_DISK -> fill(backEnd.disk());
      case STORE_OUTAGE -> cureAfter(duration(), cluster.store().becomeUnreachable()::lift);
      case CLOCK_JUMP -> victim.jumpClock(dice.between(-HOUR_MILLIS, HOUR_MILLIS));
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
      cures.remove(dice.below(cures.size())).run();
    }
  }

  boolean restartAfter(long micros, Machine machine) {
    cureAfter(
        micros,
        dice.chance(0.3) ? () -> cluster.startElsewhere(machine) : () -> cluster.start(machine));
    return true;
  }

  private void crash(Machine victim) {
    cluster.kill(victim);
    restartAfter(duration(), victim);
  }

  private void shutDown(Machine victim) {
    NodeProcess process = victim.process();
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
        dice.pick(IntStream.of(1, 2, 2, 3, 3, 4).filter(count -> count != now).boxed().toList());
    world.tell("fault", () -> next + " partitions");
    cluster.reshape(cluster.shape().withPartitions(next));
  }

  private void cutPower(List<Machine> machines) {
    long outage = duration();
    for (Machine machine : machines) {
      cluster.cutPower(machine);
      restartAfter(outage + (dice.chance(0.1) ? duration() : dice.below(20_000)), machine);
    }
  }

  private List<Machine> replicasOf(int partition) {
    return cluster.wanted().stream().filter(machine -> machine.partition() == partition).toList();
  }

  private boolean damage(Machine backEnd) {
    boolean damaged = losses.damage(backEnd);
    if (damaged && dice.chance(0.7)) {
      crash(backEnd);
    }
    return damaged;
  }

  private void pause(NodeProcess process) {
    process.pause();
    cureAfter(duration(), process::resume);
  }

  private void slowDown(Machine backEnd) {
    long micros = duration();
    backEnd.setDiskLagMicros(micros);
    cureAfter(micros, () -> backEnd.setDiskLagMicros(0));
  }

  private void fill(Disk disk) {
    disk.setNearlyFull(true);
    cureAfter(timeoutMicros() / 4 + duration(), () -> disk.setNearlyFull(false));
  }

  /** Parts the victim from the rest: alone, with a few others, or with about half of them. */
  private void partition(Machine victim) {
    double share = dice.pick(List.of(0.0, 0.25, 0.5));
    List<Machine> side =
        cluster.machines().stream()
            .filter(machine -> machine.equals(victim) || dice.chance(share))
            .toList();
    cutOff(side, duration());
  }

  private void splitBrain() {
    String zone = "-" + dice.below(Math.max(2, cluster.shape().frontEnds()));
    boolean withManager = dice.chance(0.3);
    List<Machine> side =
        cluster.wanted().stream()
            .filter(machine -> machine.name().endsWith(zone))
            .filter(machine -> withManager || machine.component() != Component.EPOCH_MANAGER)
            .toList();
    cutOff(side, dice.between(3 * timeoutMicros() / 2, 3 * timeoutMicros()));
  }

  /** Only the partition that may have forgotten a batch gets the caps, so they come to differ. */
  private void dieWithCapsHalfSent() {
    Machine manager = cluster.machine(cluster.store().newest().orElseThrow().manager().name());
    int hearing = lastDarkPartition;
    Wires.Obstacle hold =
        cluster
            .wires()
            .hold(
                frame ->
                    frame.from().equals(manager)
                        && frame.to().partition() != hearing
                        && frame.carries(Cap.class));
    cureAfter(
        dice.between(Scheduler.MILLI, timeoutMicros() / 2),
        () -> {
          cluster.wires().loseHeldFrames();
          hold.lift();
          crash(manager);
        });
  }

  private void cutOff(List<Machine> side, long micros) {
    world.tell("fault", () -> side + " are cut off");
    cut((from, to) -> side.contains(from) != side.contains(to), micros);
  }

  /** The paths from, or else to, the victim: all of them, or some. */
  private BiPredicate<Machine, Machine> someLinksOf(Machine victim) {
    double share = dice.pick(List.of(0.2, 0.5, 1.0));
    List<Machine> peers = cluster.machines().stream().filter(peer -> dice.chance(share)).toList();
    boolean outward = dice.chance(0.5);
    world.tell("fault", () -> victim + (outward ? " to " : " from ") + peers);
    return outward
        ? (from, to) -> from.equals(victim) && peers.contains(to)
        : (from, to) -> to.equals(victim) && peers.contains(from);
  }

  private void cut(BiPredicate<Machine, Machine> paths, long micros) {
    cureAfter(micros, cluster.wires().cut(paths)::lift);
  }

  private void editTopology() {
    if (dice.chance(0.2)) {
      cluster.requestCheckpoint();
    }
    Shape shape = cluster.shape();
    int count = 1 + dice.below(3);
    Shape next =
        switch (dice.below(5)) {
          case 0, 1 ->
              shape.withCounts(
                  Math.max(count, shape.settings().minInSync()),
                  shape.frontEnds(),
                  shape.managers());
          case 2 -> shape.withCounts(shape.replicas(), count, shape.managers());
          case 3 -> shape.withSettings(Shape.pickSettings(dice, shape.replicas()));
          default -> shape.withCounts(shape.replicas(), shape.frontEnds(), count);
        };
    world.tell("fault", next::toString);
    cluster.reshape(next);
  }

  /** Half of all faults are brief, and the others last about as long as it takes to notice them. */
  private long duration() {
    return dice.chance(0.5)
        ? dice.spread(Scheduler.MILLI, timeoutMicros() / 2)
        : dice.between(timeoutMicros() / 2, 3 * timeoutMicros());
  }

  private long timeoutMicros() {
    return cluster.shape().settings().failureTimeoutMillis() * Scheduler.MILLI;
  }

  private void cureAfter(long micros, Runnable cure) {
    world.tell("fault", () -> "lasts " + micros / Scheduler.MILLI + " ms");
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
