package io.aloha.chaos.simulator.workload;

import io.aloha.chaos.simulator.world.SeededRandom;
import java.util.ArrayList;
import java.util.List;

/**
 * Adds commands to the end of another workload's transactions, to send them down rarer paths. A
 * read of a lease that may have expired must be stamped after all, and ballast makes batches,
 * checkpoints and copies take several pieces.
 */
public final class RarePathWorkload implements SimulatedWorkload {
  /** Each such key is set once, with a short life. */
  public static final String LEASE_PREFIX = "lease";

  private static final String BALLAST = "#".repeat(150_000);
  private static final int BALLAST_KEYS = 8;

  private final SimulatedWorkload base;
  private final SeededRandom random;
  private final double leaseChance;
  private final double ballastChance;
  private int leases;

  public RarePathWorkload(SimulatedWorkload base, SeededRandom random) {
    this.base = base;
    this.random = random;
    leaseChance = random.chance(0.3) ? 0.25 : 0;
    ballastChance = random.chance(0.01) ? 0.2 : 0;
  }

  @Override
  public List<WorkloadCommand> write() {
    List<WorkloadCommand> commands = new ArrayList<>(base.write());
    if (random.chance(leaseChance)) {
      String lease = LEASE_PREFIX + leases++;
      commands.add(WorkloadCommand.set(lease, "held"));
      commands.add(
          new WorkloadCommand(
              WorkloadCommand.Verb.PEXPIRE, lease, Long.toString(random.spread(1, 300))));
    }
    if (random.chance(ballastChance)) {
      commands.add(WorkloadCommand.set("ballast" + random.below(BALLAST_KEYS), BALLAST));
    }
    return commands;
  }

  @Override
  public List<WorkloadCommand> read() {
    List<WorkloadCommand> commands = new ArrayList<>(base.read());
    if (leases > 0 && random.chance(0.5)) {
      commands.add(WorkloadCommand.get(LEASE_PREFIX + Math.max(0, leases - 1 - random.below(3))));
    }
    return commands;
  }

  @Override
  public List<WorkloadCommand> readEverything() {
    return base.readEverything();
  }
}
