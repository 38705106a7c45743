package io.aloha.chaos.simulator.workload;

import io.aloha.chaos.simulator.world.SeededRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Appends to and reads of a few hot lists, mixed with transfers between accounts and audits of
 * them. Lists retire as they grow, which keeps reads short.
 */
public final class ListAndTransferWorkload implements SimulatedWorkload {
  public static final String LIST_PREFIX = "list";

  /** Every transfer adds one to this key. */
  public static final String TRANSFERS = "transfers";

  /** Reads the number of transfers, then the accounts, which must add up to zero. */
  public static final List<WorkloadCommand> AUDIT =
      Stream.of(TRANSFERS, "alice", "bob", "carol", "dave", "erin")
          .map(WorkloadCommand::get)
          .toList();

  private static final int APPENDS_PER_LIST = 16;

  private final SeededRandom random;
  private final int hotLists;
  private final int mostSteps;
  private final double transferChance;
  private int elements;

  public ListAndTransferWorkload(SeededRandom random) {
    this.random = random;
    hotLists = 2 + random.below(5);
    mostSteps = 2 + random.below(3);
    transferChance = random.below(3) * 0.15;
  }

  @Override
  public List<WorkloadCommand> write() {
    if (random.chance(transferChance)) {
      long amount = random.between(1, 100);
      if (random.chance(0.6)) {
        return List.of(
            WorkloadCommand.add(TRANSFERS, 1),
            WorkloadCommand.transfer(account(), account(), amount / 4));
      }
      return List.of(
          WorkloadCommand.add(TRANSFERS, 1),
          WorkloadCommand.add(account(), -amount),
          WorkloadCommand.add(account(), amount));
    }
    List<WorkloadCommand> commands = new ArrayList<>();
    for (int left = 1 + random.below(mostSteps); left > 0; left--) {
      commands.add(
          random.chance(0.7)
              ? WorkloadCommand.append(list(), ++elements)
              : WorkloadCommand.get(list()));
    }
    return commands;
  }

  @Override
  public List<WorkloadCommand> read() {
    return random.chance(transferChance)
        ? AUDIT
        : Stream.generate(this::list)
            .limit(1 + random.below(mostSteps))
            .map(WorkloadCommand::get)
            .toList();
  }

  @Override
  public List<WorkloadCommand> readEverything() {
    Stream<WorkloadCommand> lists =
        IntStream.range(0, oldestList() + hotLists)
            .mapToObj(i -> WorkloadCommand.get(LIST_PREFIX + i));
    return Stream.concat(AUDIT.stream(), lists).toList();
  }

  private String account() {
    return AUDIT.get(1 + random.below(AUDIT.size() - 1)).key();
  }

  private String list() {
    return LIST_PREFIX + (oldestList() + random.below(hotLists));
  }

  private int oldestList() {
    return elements / APPENDS_PER_LIST;
  }
}
