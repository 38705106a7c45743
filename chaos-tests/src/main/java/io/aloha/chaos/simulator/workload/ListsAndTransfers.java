package io.aloha.chaos.simulator.workload;

import io.aloha.chaos.simulator.world.Dice;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Appends to and reads of a few hot lists, mixed with transfers between accounts and audits of
 * them. Lists retire as they grow, which keeps reads short.
 */
public final class ListsAndTransfers implements Workload {
  public static final String LIST_PREFIX = "list";

  /** Every transfer adds one to this key. */
  public static final String TRANSFERS = "transfers";

  /** Reads the number of transfers, then the accounts, which must add up to zero. */
  public static final List<Command> AUDIT =
      Stream.of(TRANSFERS, "alice", "bob", "carol", "dave", "erin").map(Command::get).toList();

  private static final int APPENDS_PER_LIST = 16;

  private final Dice dice;
  private final int hotLists;
  private final int mostSteps;
  private final double transferChance;
  private int elements;

  public ListsAndTransfers(Dice dice) {
    this.dice = dice;
    hotLists = 2 + dice.below(5);
    mostSteps = 2 + dice.below(3);
    transferChance = dice.below(3) * 0.15;
  }

  @Override
  public List<Command> write() {
    if (dice.chance(transferChance)) {
      long amount = dice.between(1, 100);
      if (dice.chance(0.6)) {
        return List.of(
            Command.add(TRANSFERS, 1), Command.transfer(account(), account(), amount / 4));
      }
      return List.of(
          Command.add(TRANSFERS, 1),
          Command.add(account(), -amount),
          Command.add(account(), amount));
    }
    List<Command> commands = new ArrayList<>();
    for (int left = 1 + dice.below(mostSteps); left > 0; left--) {
      commands.add(dice.chance(0.7) ? Command.append(list(), ++elements) : Command.get(list()));
    }
    return commands;
  }

  @Override
  public List<Command> read() {
    return dice.chance(transferChance)
        ? AUDIT
        : Stream.generate(this::list).limit(1 + dice.below(mostSteps)).map(Command::get).toList();
  }

  @Override
  public List<Command> readEverything() {
    Stream<Command> lists =
        IntStream.range(0, oldestList() + hotLists).mapToObj(i -> Command.get(LIST_PREFIX + i));
    return Stream.concat(AUDIT.stream(), lists).toList();
  }

  private String account() {
    return AUDIT.get(1 + dice.below(AUDIT.size() - 1)).key();
  }

  private String list() {
    return LIST_PREFIX + (oldestList() + dice.below(hotLists));
  }

  private int oldestList() {
    return elements / APPENDS_PER_LIST;
  }
}
