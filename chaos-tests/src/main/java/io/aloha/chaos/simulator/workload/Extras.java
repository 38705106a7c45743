package io.aloha.chaos.simulator.workload;

import io.aloha.chaos.simulator.world.Dice;
import java.util.ArrayList;
import java.util.List;

/**
 * Adds commands to the end of another workload's transactions, to send them down rarer paths. A
 * read of a lease that may have expired must be stamped after all, and ballast makes batches,
 * checkpoints and copies take several pieces.
 */
public final class Extras implements Workload {
  /** Each such key is set once, with a short life. */
  public static final String LEASE_PREFIX = "lease";

  private static final String BALLAST = "#".repeat(150_000);
  private static final int BALLAST_KEYS = 8;

  private final Workload base;
  private final Dice dice;
  private final double leaseChance;
  private final double ballastChance;
  private int leases;

  public Extras(Workload base, Dice dice) {
    this.base = base;
    this.dice = dice;
    leaseChance = dice.chance(0.3) ? 0.25 : 0;
    ballastChance = dice.chance(0.01) ? 0.2 : 0;
  }

  @Override
  public List<Command> write() {
    List<Command> commands = new ArrayList<>(base.write());
    if (dice.chance(leaseChance)) {
      String lease = LEASE_PREFIX + leases++;
      commands.add(Command.set(lease, "held"));
      commands.add(new Command(Command.Verb.PEXPIRE, lease, Long.toString(dice.spread(1, 300))));
    }
    if (dice.chance(ballastChance)) {
      commands.add(Command.set("ballast" + dice.below(BALLAST_KEYS), BALLAST));
    }
    return commands;
  }

  @Override
  public List<Command> read() {
    List<Command> commands = new ArrayList<>(base.read());
    if (leases > 0 && dice.chance(0.5)) {
      commands.add(Command.get(LEASE_PREFIX + Math.max(0, leases - 1 - dice.below(3))));
    }
    return commands;
  }

  @Override
  public List<Command> readEverything() {
    return base.readEverything();
  }
}
