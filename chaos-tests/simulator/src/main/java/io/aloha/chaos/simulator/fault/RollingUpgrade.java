package io.aloha.chaos.simulator.fault;

import io.aloha.chaos.simulator.world.EventScheduler;
import io.aloha.chaos.simulator.world.SeededRandom;
import io.aloha.chaos.simulator.world.SimulatedCluster;
import io.aloha.chaos.simulator.world.SimulatedMachine;
import io.aloha.chaos.simulator.world.World;
import io.aloha.cluster.membership.Levels;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Founds a cluster at the first level, with some nodes of the release that knows no other. Each of
 * those is upgraded by its next restart, and the level is asked for while the faults last.
 */
public record RollingUpgrade(SimulatedCluster cluster) {
  public void beforeFounding() {
    SeededRandom random = cluster.world().random();
    double olderShare = random.pick(List.of(0.0, 0.0, 0.2, 0.5));
    cluster.requestLevel(Levels.FIRST);
    cluster.wanted().stream()
        .filter(machine -> random.chance(olderShare))
        .forEach(machine -> machine.install(Levels.FIRST));
  }

  public void beginWithin(long micros) {
    cluster.machines().forEach(machine -> machine.install(Levels.NEWEST));
    cluster
        .world()
        .after(
            cluster.world().random().between(0, micros), () -> cluster.requestLevel(Levels.LATEST));
  }

  /**
   * Restarts the nodes that no fault has restarted, one at a time, after which the level must rise.
   */
  public void finish(BooleanSupplier reachFullStrength) {
    for (SimulatedMachine machine : cluster.wanted()) {
      if (machine.running() && machine.process().peer().level() < Levels.NEWEST) {
        cluster.kill(machine);
        if (!reachFullStrength.getAsBoolean()) {
          return;
        }
      }
    }
    World world = cluster.world();
    if (!world
        .scheduler()
        .runUntil(
            () -> cluster.store().newest().orElseThrow().level() == Levels.NEWEST,
            20 * EventScheduler.SECOND)) {
      world.violated("the level does not rise", "although every node knows level " + Levels.NEWEST);
    }
  }
}
