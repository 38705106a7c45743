package io.aloha.chaos.simulator;

import io.aloha.chaos.simulator.actor.Cast;
import io.aloha.chaos.simulator.fault.Storm;
import io.aloha.chaos.simulator.invariant.BalancedAccounts;
import io.aloha.chaos.simulator.invariant.ContentionNeverAborts;
import io.aloha.chaos.simulator.invariant.ErrorsHaveCauses;
import io.aloha.chaos.simulator.invariant.ExpiredKeysStayGone;
import io.aloha.chaos.simulator.invariant.NoNodeThrows;
import io.aloha.chaos.simulator.invariant.SerialModel;
import io.aloha.chaos.simulator.invariant.SomethingCommits;
import io.aloha.chaos.simulator.invariant.StrictlySerializable;
import io.aloha.chaos.simulator.workload.Call;
import io.aloha.chaos.simulator.workload.Clients;
import io.aloha.chaos.simulator.workload.Extras;
import io.aloha.chaos.simulator.workload.ListsAndTransfers;
import io.aloha.chaos.simulator.workload.Registers;
import io.aloha.chaos.simulator.workload.Traffic;
import io.aloha.chaos.simulator.workload.Workload;
import io.aloha.chaos.simulator.world.Cluster;
import io.aloha.chaos.simulator.world.Dice;
import io.aloha.chaos.simulator.world.Machine;
import io.aloha.chaos.simulator.world.Scheduler;
import io.aloha.chaos.simulator.world.Shape;
import io.aloha.chaos.simulator.world.Timing;
import io.aloha.chaos.simulator.world.Trace;
import io.aloha.chaos.simulator.world.World;
import java.util.Map;
import java.util.TreeMap;

/** One random run: a cluster forms, takes load and faults, recovers, and is judged. */
public final class Simulation {
  private static final long MEMORY_BYTES = 1L << 30;
  private static final long STORM_MICROS = 2 * Scheduler.SECOND;
  private static final long CALM_MICROS = 300 * Scheduler.MILLI;

  /** One seed in this many has delays but no faults. */
  private static final int CALM_EVERY = 10;

  /** And in one, time passes within the nodes' calls while the faults last. */
  private static final int SLOW_CALLS_AT = 5;

  private final boolean slowCalls;
  private final Dice dice;
  private final World world;
  private final Cluster cluster;
  private final Testbed testbed;
  private final Clients clients;
  private final Map<String, Long> counts = new TreeMap<>();

  private Simulation(long seed, Trace trace) {
    slowCalls = seed % CALM_EVERY == SLOW_CALLS_AT;
    dice = new Dice(seed);
    Timing timing = Timing.pick(dice);
    world = new World(dice, timing, trace);
    cluster = new Cluster(world, Shape.pick(dice), MEMORY_BYTES);
    testbed = new Testbed(cluster);
    clients = testbed.clients();
    world.watch(new NoNodeThrows(world));
    world.tell("seed", () -> seed + ": " + cluster.shape() + ", " + timing);
  }

  public static Report run(long seed, Trace trace) {
    Simulation simulation = new Simulation(seed, trace);
    simulation.run(seed % CALM_EVERY == 0);
    return new Report(seed, simulation.world.violations(), simulation.counts);
  }

  private void run(boolean calm) {
    if (!testbed.reachFullStrength()) {
      return;
    }
    if (calm) {
      runCalm();
    } else {
      runStorm();
    }
    new SomethingCommits(world, clients).check();
    clients.calls().forEach(call -> count("transactions " + outcomeOf(call), 1));
    cluster.machines().forEach(machine -> count("checkpoints", machine.disk().checkpoints()));
    count("simulated events", world.scheduler().scheduled());
    count("simulated milliseconds", world.nowMicros() / Scheduler.MILLI);
  }

  private void ageAtEachReading(long millis) {
    cluster.machines().stream()
        .filter(Machine::running)
        .forEach(machine -> machine.process().ageAtEachReading(millis));
  }

  private void runCalm() {
    ContentionNeverAborts noAborts = new ContentionNeverAborts(world, clients);
    world.watch(noAborts);
    Workload workload = new Registers(dice);
    Traffic traffic = new Traffic(cluster, clients, workload);
    long micros = dice.spread(CALM_MICROS / 30, CALM_MICROS);
    traffic.burst(200, micros);
    world.scheduler().runFor(micros);
    testbed.finish(workload.readEverything());
    new SerialModel(world, clients).check();
    noAborts.check();
  }

  private void runStorm() {
    ErrorsHaveCauses errors = new ErrorsHaveCauses(cluster);
    world.watch(errors);
    clients.whenEnded(errors::ended);
    Workload workload = new Extras(new ListsAndTransfers(dice), dice);
    Traffic traffic = new Traffic(cluster, clients, workload);
    Cast cast = new Cast(cluster);
    Storm first = new Storm(cluster, traffic);
    traffic.trickle();
    boolean recovered = weather(first);
    // A storm that let no write through proves nothing, so another follows.
    for (int again = 0;
        again < 2 && recovered && !new SomethingCommits(world, clients).holds();
        again++) {
      recovered = weather(new Storm(cluster, traffic));
    }
    traffic.stop();
    if (recovered) {
      cast.finish();
      testbed.finish(workload.readEverything());
    }
    new StrictlySerializable(world, clients).check();
    new BalancedAccounts(world, clients).check();
    new ExpiredKeysStayGone(world, clients).check();

    counts.putAll(cast.counts());
  }

  /** Lets a storm rage, and tells whether the cluster recovered. */
  private boolean weather(Storm storm) {
    ageAtEachReading(slowCalls ? 1 : 0);
    storm.rage(STORM_MICROS);
    ageAtEachReading(0);
    storm.counts().forEach(this::count);
    return testbed.reachFullStrength();
  }

  private void count(String what, long more) {
    counts.merge(what, more, Long::sum);
  }

  private static String outcomeOf(Call call) {
    if (call.failure() != null) {
      return call.failure().name();
    }
    return call.committed() ? "committed" : "lost with their front end";
  }
}
