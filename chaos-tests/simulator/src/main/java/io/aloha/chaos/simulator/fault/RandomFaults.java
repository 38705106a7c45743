package io.aloha.chaos.simulator.fault;

import io.aloha.chaos.simulator.workload.TrafficGenerator;
import io.aloha.chaos.simulator.world.EventScheduler;
import io.aloha.chaos.simulator.world.SeededRandom;
import io.aloha.chaos.simulator.world.SimulatedCluster;
import io.aloha.chaos.simulator.world.SimulatedMachine;
import io.aloha.chaos.simulator.world.SimulatedProcess;
import io.aloha.chaos.simulator.world.World;
import io.aloha.chaos.simulator.world.WorldObserver;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Membership;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One seed's faults. They come in waves, each a chain of faults with a burst of transactions for it
 * to hit, and every new membership brings another burst.
 */
public final class RandomFaults implements WorldObserver {
  private static final long BURST_MICROS = 20 * EventScheduler.MILLI;

  private static final double KNOWN_CHAIN_CHANCE = 0.35;
  private static final double RESHARD_CHANCE = 0.2;
  private static final List<Component> TARGETS =
      List.of(Component.BACKEND, Component.BACKEND, Component.FRONTEND, Component.EPOCH_MANAGER);

  private final SimulatedCluster cluster;
  private final TrafficGenerator traffic;
  private final World world;
  private final SeededRandom random;
  private final FaultInjector injector;
  private final FaultTriggers triggers;
  private final List<FaultKind> weightedKinds = new ArrayList<>(List.of(FaultKind.CRASH));
  private final Map<String, Long> counts = new TreeMap<>();
  private final double aimChance;
  private boolean over;

  public RandomFaults(SimulatedCluster cluster, TrafficGenerator traffic) {
    this.cluster = cluster;
    this.traffic = traffic;
    world = cluster.world();
    random = world.random();
    injector = new FaultInjector(cluster);
    triggers = new FaultTriggers(cluster);
    aimChance = 0.3 + 0.25 * random.below(3);
    for (FaultKind fault : FaultKind.values()) {
      // Leaving kinds out lets the others meet more often than an even mix would.
      weightedKinds.addAll(
          Collections.nCopies(fault.weight * random.pick(List.of(0, 0, 1, 1, 4)), fault));
    }
  }

  /** Injects faults for so long, then ends them all. */
  public void injectFor(long micros) {
    world.watch(triggers);
    world.watch(this);
    cluster.store().setDoubtChance(random.pick(List.of(0.0, 0.0, 0.1, 0.3)));
    cluster.machines().forEach(machine -> machine.jumpClock(random.between(-2_000, 2_000)));
    if (random.chance(RESHARD_CHANCE)) {
      // At the start, or most of its steps would come after the faults have ended.
      follow(
          new FaultChain(List.of(new FaultChain.Link(FaultKind.RESHARD, null, Component.BACKEND))));
      follow(random.pick(FaultChain.IN_A_RESHARD));
    }
    for (int waves = 2 + random.below(4); waves > 0; waves--) {
      world.after(random.between(0, micros * 3 / 4), this::wave);
    }
    world.scheduler().runFor(micros);
    over = true;
    world.tell("fault", () -> "all faults end");
    triggers.clear();
    cluster.store().setDoubtChance(0);
    injector.cureAll();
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
  public void threw(SimulatedProcess process, RuntimeException thrown) {
    injector.restartAfter(100 * EventScheduler.MILLI, process.machine());
  }

  private void wave() {
    traffic.burst(20, BURST_MICROS);
    FaultChain chain =
        random.chance(KNOWN_CHAIN_CHANCE) ? random.pick(FaultChain.KNOWN) : inventChain();
    // A fault that is not aimed may also come after the burst, when all is committed.
    boolean aimed = chain.links().get(0).step() != null;
    world.after(
        random.between(0, aimed || random.chance(0.5) ? BURST_MICROS / 2 : 5 * BURST_MICROS),
        () -> follow(chain));
  }

  private FaultChain inventChain() {
    List<FaultChain.Link> links = new ArrayList<>();
    for (int left = 1 + random.below(4); left > 0; left--) {
      FaultKind fault = random.pick(weightedKinds);
      List<ProtocolStep> steps =
          links.isEmpty() ? ProtocolStep.OF_AN_EPOCH : List.of(ProtocolStep.values());
      ProtocolStep step = fault.sudden && random.chance(aimChance) ? random.pick(steps) : null;
      links.add(new FaultChain.Link(fault, step, random.pick(TARGETS)));
    }
    return new FaultChain(links);
  }

  private void follow(FaultChain chain) {
    if (chain.links().isEmpty() || over) {
      return;
    }
    ProtocolStep step = chain.links().get(0).step();
    if (step == null) {
      inject(chain, cluster.wanted());
    } else {
      triggers.arm(step, involved -> inject(chain, involved));
    }
  }

  private void inject(FaultChain chain, List<SimulatedMachine> involved) {
    if (over) {
      return;
    }
    FaultChain.Link link = chain.links().get(0);
    List<SimulatedMachine> targets =
        involved.stream().filter(machine -> machine.component() == link.target()).toList();
    SimulatedMachine victim = random.pick(targets.isEmpty() ? involved : targets);
    String when = link.step() == null ? "at random" : "at " + link.step();
    world.tell("fault", () -> link.fault() + " near " + victim + " " + when);
    if (injector.inject(link.fault(), victim)) {
      counts.merge("fault " + link.fault(), 1L, Long::sum);
      counts.merge("struck " + when, 1L, Long::sum);
    }
    world.after(random.spread(100, BURST_MICROS), () -> follow(chain.rest()));
  }
}
