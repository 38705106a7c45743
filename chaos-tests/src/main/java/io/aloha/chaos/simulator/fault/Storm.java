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
 * One seed's faults. They come in gusts, each a plot with a burst of transactions for it to hit,
 * and every new membership brings another burst.
 */
public final class Storm implements Observer {
  private static final long BURST_MICROS = 20 * Scheduler.MILLI;

  private static final double KNOWN_PLOT_CHANCE = 0.35;
  private static final double RESHARD_CHANCE = 0.2;
  private static final List<Component> TARGETS =
      List.of(Component.BACKEND, Component.BACKEND, Component.FRONTEND, Component.EPOCH_MANAGER);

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
    if (dice.chance(RESHARD_CHANCE)) {
      // At the start, or most of its steps would come after the storm.
      follow(new Plot(List.of(new Plot.Blow(Fault.RESHARD, null, Component.BACKEND))));
      follow(dice.pick(Plot.IN_A_RESHARD));
    }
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
    traffic.burst(8, 4 * BURST_MICROS);
    if (next.layout().version() == next.version()) {
      counts.merge(
          next.layout().move() == null ? "other steps of a reshard" : "moves begun", 1L, Long::sum);
    }
  }

  @Override
  public void threw(NodeProcess process, RuntimeException thrown) {
    blows.restartAfter(100 * Scheduler.MILLI, process.machine());
  }

  private void gust() {
    traffic.burst(20, BURST_MICROS);
    Plot plot = dice.chance(KNOWN_PLOT_CHANCE) ? dice.pick(Plot.KNOWN) : inventPlot();
    // A fault that is not aimed may also come after the burst, when all is committed.
    boolean aimed = plot.blows().get(0).moment() != null;
    world.after(
        dice.between(0, aimed || dice.chance(0.5) ? BURST_MICROS / 2 : 5 * BURST_MICROS),
        () -> follow(plot));
  }

  private Plot inventPlot() {
    List<Plot.Blow> plot = new ArrayList<>();
    for (int left = 1 + dice.below(4); left > 0; left--) {
      Fault fault = dice.pick(urn);
      List<Moment> moments = plot.isEmpty() ? Moment.OF_AN_EPOCH : List.of(Moment.values());
      Moment moment = fault.sudden && dice.chance(aimChance) ? dice.pick(moments) : null;
      plot.add(new Plot.Blow(fault, moment, dice.pick(TARGETS)));
    }
    return new Plot(plot);
  }

  private void follow(Plot plot) {
    if (plot.blows().isEmpty() || over) {
      return;
    }
    Moment moment = plot.blows().get(0).moment();
    if (moment == null) {
      strike(plot, cluster.wanted());
    } else {
      ambushes.lay(moment, involved -> strike(plot, involved));
    }
  }

  private void strike(Plot plot, List<Machine> involved) {
    if (over) {
      return;
    }
    Plot.Blow blow = plot.blows().get(0);
    List<Machine> targets =
        involved.stream().filter(machine -> machine.component() == blow.target()).toList();
    Machine victim = dice.pick(targets.isEmpty() ? involved : targets);
    String when = blow.moment() == null ? "at random" : "at " + blow.moment();
    world.tell("fault", () -> blow.fault() + " near " + victim + " " + when);
    if (blows.strike(blow.fault(), victim)) {
      counts.merge("fault " + blow.fault(), 1L, Long::sum);
      counts.merge("struck " + when, 1L, Long::sum);
    }
    world.after(dice.spread(100, BURST_MICROS), () -> follow(plot.rest()));
  }
}
