package io.aloha.chaos.simulator.fault;

import io.aloha.chaos.simulator.workload.Traffic;
import io.aloha.chaos.simulator.world.Cluster;
import io.aloha.chaos.simulator.world.Dice;
import io.aloha.chaos.simulator.world.Machine;
import io.aloha.chaos.simulator.world.NodeProcess;
import io.aloha.chaos.simulator.world.Observer;
import io.aloha.chaos.simulator.world.Scheduler;
import io.aloha.chaos.simulator.world.World;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Membership;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One seed's faults. They come in gusts of a few, each with a burst of transactions for them to
 * hit, and every new membership brings another burst.
 */
public final class Storm implements Observer {
  private static final long BURST_MICROS = 20 * Scheduler.MILLI;

  private final Cluster cluster;
  private final Traffic traffic;
  private final World world;
  private final Dice dice;
  private final Blows blows;
  private final Ambushes ambushes;
  private final List<Fault> urn = new ArrayList<>(List.of(Fault.CRASH));
  private final Map<String, Long> counts = new TreeMap<>();
  private final double aimChance;
  private boolean over;

  public Storm(Cluster cluster, Traffic traffic) {
    this.cluster = cluster;
    this.traffic = traffic;
    world = cluster.world();
    dice = world.dice();
    blows = new Blows(cluster);
    ambushes = new Ambushes(cluster);
    aimChance = 0.3 + 0.25 * dice.below(3);
    for (Fault fault : Fault.values()) {
      // Leaving kinds out lets the others meet more often than an even mix would.
      urn.addAll(Collections.nCopies(fault.weight * dice.pick(List.of(0, 0, 1, 1, 4)), fault));
    }
  }

  /** Lets the faults rage for so long, then ends them all. */
  public void rage(long micros) {
    world.watch(ambushes);
    world.watch(this);
    cluster.store().setDoubtChance(dice.pick(List.of(0.0, 0.0, 0.1, 0.3)));
    cluster.machines().forEach(machine -> machine.jumpClock(dice.between(-2_000, 2_000)));
    for (int gusts = 2 + dice.below(4); gusts > 0; gusts--) {
      world.after(dice.between(0, micros * 3 / 4), this::gust);
    }
    world.scheduler().runFor(micros);
    over = true;
    world.tell("fault", () -> "all faults end");
    ambushes.clear();
    cluster.store().setDoubtChance(0);
    blows.cureAll();
  }

  /** How often each fault struck, and at which steps of the protocol. */
  public Map<String, Long> counts() {
    return counts;
  }

  @Override
  public void swapped(Membership next) {
    traffic.burst(5, BURST_MICROS);
  }

  @Override
  public void threw(NodeProcess process, RuntimeException thrown) {
    blows.restartAfter(100 * Scheduler.MILLI, process.machine());
  }

  private void gust() {
    traffic.burst(20, BURST_MICROS);
    world.after(dice.between(0, BURST_MICROS), () -> chain(1 + dice.below(4)));
  }

  /** Each fault of a gust is set off by the one before, so that it meets the recovery from it. */
  private void chain(int faults) {
    if (faults == 0 || over) {
      return;
    }
    Fault fault = dice.pick(urn);
    if (fault.sudden && dice.chance(aimChance)) {
      Moment moment = dice.pick(List.of(Moment.values()));
      ambushes.lay(moment, victim -> strike(fault, victim, "at " + moment, faults - 1));
    } else {
      Component component =
          dice.pick(List.of(Component.BACKEND, dice.pick(List.of(Component.values()))));
      strike(fault, dice.pick(cluster.wanted(component)), "at random", faults - 1);
    }
  }

  private void strike(Fault fault, Machine victim, String when, int faultsLeft) {
    if (over) {
      return;
    }
    world.tell("fault", () -> fault + " near " + victim + " " + when);
    if (blows.strike(fault, victim)) {
      counts.merge("fault " + fault, 1L, Long::sum);
      counts.merge("struck " + when, 1L, Long::sum);
    }
    world.after(dice.spread(1, BURST_MICROS), () -> chain(faultsLeft));
  }
}
