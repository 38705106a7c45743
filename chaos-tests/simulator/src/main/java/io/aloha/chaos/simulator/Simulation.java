package io.aloha.chaos.simulator;

import io.aloha.chaos.simulator.actor.Actors;
import io.aloha.chaos.simulator.fault.PlantedDifference;
import io.aloha.chaos.simulator.fault.RandomFaults;
import io.aloha.chaos.simulator.fault.RollingUpgrade;
import io.aloha.chaos.simulator.invariant.BalancedAccounts;
import io.aloha.chaos.simulator.invariant.ContentionNeverAborts;
import io.aloha.chaos.simulator.invariant.ErrorsHaveCauses;
import io.aloha.chaos.simulator.invariant.ExpiredKeysStayGone;
import io.aloha.chaos.simulator.invariant.NoFalseDivergence;
import io.aloha.chaos.simulator.invariant.NoNodeThrows;
import io.aloha.chaos.simulator.invariant.SerialModel;
import io.aloha.chaos.simulator.invariant.SomethingCommits;
import io.aloha.chaos.simulator.invariant.StrictlySerializable;
import io.aloha.chaos.simulator.workload.ListAndTransferWorkload;
import io.aloha.chaos.simulator.workload.RarePathWorkload;
import io.aloha.chaos.simulator.workload.RecordedCall;
import io.aloha.chaos.simulator.workload.RegisterWorkload;
import io.aloha.chaos.simulator.workload.SimulatedClients;
import io.aloha.chaos.simulator.workload.SimulatedWorkload;
import io.aloha.chaos.simulator.workload.TrafficGenerator;
import io.aloha.chaos.simulator.world.EventScheduler;
import io.aloha.chaos.simulator.world.Latencies;
import io.aloha.chaos.simulator.world.SeededRandom;
import io.aloha.chaos.simulator.world.SimulatedCluster;
import io.aloha.chaos.simulator.world.SimulatedClusterSpec;
import io.aloha.chaos.simulator.world.SimulatedMachine;
import io.aloha.chaos.simulator.world.SimulationTrace;
import io.aloha.chaos.simulator.world.World;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** One random run: a cluster forms, takes load and faults, recovers, and is judged. */
public final class Simulation {
  private static final long MEMORY_BYTES = 1L << 30;
  private static final long FAULTS_MICROS = 2 * EventScheduler.SECOND;
  private static final long CALM_MICROS = 300 * EventScheduler.MILLI;

  /** One seed in this many has delays but no faults. */
  private static final int CALM_EVERY = 10;

  /** And in one, time passes within the nodes' calls while the faults last. */
  private static final int SLOW_CALLS_AT = 5;

  /** In two, the cluster is upgraded from the first level meanwhile. */
  private static final Set<Long> UPGRADES_AT = Set.of(3L, 8L);

  /** And in one, a replica stores a write wrongly. */
  private static final int PLANTS_AT = 7;

  private final boolean slowCalls;
  private final boolean upgrades;
  private final boolean plants;
  private final SeededRandom random;
  private final World world;
  private final SimulatedCluster cluster;
  private final Testbed testbed;
  private final SimulatedClients clients;
  private final Map<String, Long> counts = new TreeMap<>();

  private Simulation(long seed, SimulationTrace trace) {
    slowCalls = seed % CALM_EVERY == SLOW_CALLS_AT;
    upgrades = UPGRADES_AT.contains(seed % CALM_EVERY);
    plants = seed % CALM_EVERY == PLANTS_AT;
    random = new SeededRandom(seed);
    Latencies latencies = Latencies.pick(random);
    world = new World(random, latencies, trace);
    cluster = new SimulatedCluster(world, SimulatedClusterSpec.pick(random), MEMORY_BYTES);
    testbed = new Testbed(cluster);
    clients = testbed.clients();
    world.watch(new NoNodeThrows(world));
    if (!plants) {
      world.watch(new NoFalseDivergence(world));
    }
    world.tell("seed", () -> seed + ": " + cluster.shape() + ", " + latencies);
  }

  public static SeedReport run(long seed, SimulationTrace trace) {
    Simulation simulation = new Simulation(seed, trace);
    simulation.run(seed % CALM_EVERY == 0);
    return new SeedReport(seed, simulation.world.violations(), simulation.counts);
  }

  private void run(boolean calm) {
    if (upgrades) {
      new RollingUpgrade(cluster).beforeFounding();
    }
    if (!testbed.reachFullStrength()) {
      return;
    }
    if (calm) {
      runCalm();
    } else {
      runWithFaults();
    }
    new SomethingCommits(world, clients).check();
    clients.calls().forEach(call -> count("transactions " + outcomeOf(call), 1));
    cluster.machines().forEach(machine -> count("checkpoints", machine.disk().checkpoints()));
    count("simulated events", world.scheduler().scheduled());
    count("simulated milliseconds", world.nowMicros() / EventScheduler.MILLI);
  }

  private void ageAtEachReading(long millis) {
    cluster.machines().stream()
        .filter(SimulatedMachine::running)
        .forEach(machine -> machine.process().ageAtEachReading(millis));
  }

  private void runCalm() {
    ContentionNeverAborts noAborts = new ContentionNeverAborts(world, clients);
    world.watch(noAborts);
    SimulatedWorkload workload = new RegisterWorkload(random);
    TrafficGenerator traffic = new TrafficGenerator(cluster, clients, workload);
    long micros = random.spread(CALM_MICROS / 30, CALM_MICROS);
    traffic.burst(200, micros);
    world.scheduler().runFor(micros);
    testbed.finish(workload.readEverything());
    new SerialModel(world, clients).check();
    noAborts.check();
  }

  private void runWithFaults() {
    ErrorsHaveCauses errors = new ErrorsHaveCauses(cluster);
    world.watch(errors);
    clients.whenEnded(errors::ended);
    SimulatedWorkload workload = new RarePathWorkload(new ListAndTransferWorkload(random), random);
    TrafficGenerator traffic = new TrafficGenerator(cluster, clients, workload);
    Actors actors = new Actors(cluster, plants);
    RandomFaults first = new RandomFaults(cluster, traffic);
    traffic.trickle();
    if (upgrades) {
      new RollingUpgrade(cluster).beginWithin(FAULTS_MICROS);
    }
    if (plants) {
      PlantedDifference.plantAndArbitrate(cluster, clients, FAULTS_MICROS / 2);
    }
    boolean recovered = survive(first);
    // A round of faults that let no write through proves nothing, so another follows.
    for (int again = 0;
        again < 2 && recovered && !new SomethingCommits(world, clients).holds();
        again++) {
      recovered = survive(new RandomFaults(cluster, traffic));
    }
    traffic.stop();
    if (recovered && upgrades) {
      new RollingUpgrade(cluster).finish(testbed::reachFullStrength);
    }
    if (recovered) {
      actors.finish();
      testbed.finish(workload.readEverything());
    }
    new StrictlySerializable(world, clients).check();
    new BalancedAccounts(world, clients).check();
    new ExpiredKeysStayGone(world, clients).check();

    counts.putAll(actors.counts());
    count("divergences", cluster.store().newest().orElseThrow().divergences().size());
  }

  /** Injects one round of faults, and tells whether the cluster recovered. */
  private boolean survive(RandomFaults faults) {
    ageAtEachReading(slowCalls ? 1 : 0);
    faults.injectFor(FAULTS_MICROS);
    ageAtEachReading(0);
    faults.counts().forEach(this::count);
    return testbed.reachFullStrength();
  }

  private void count(String what, long more) {
    counts.merge(what, more, Long::sum);
  }

  private static String outcomeOf(RecordedCall call) {
    if (call.failure() != null) {
      return call.failure().name();
    }
    return call.committed() ? "committed" : "lost with their front end";
  }
}
