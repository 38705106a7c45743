package io.aloha.chaos.simulator.invariant;

import io.aloha.chaos.simulator.workload.Call;
import io.aloha.chaos.simulator.workload.Clients;
import io.aloha.chaos.simulator.workload.Command;
import io.aloha.chaos.simulator.workload.ListsAndTransfers;
import io.aloha.chaos.simulator.world.World;
import java.util.List;

/**
 * Every audit finds that the accounts add up to zero, and counts every transfer acknowledged before
 * it and none that did not run.
 */
public record BalancedAccounts(World world, Clients clients) implements Invariant {
  private static final Command TRANSFER = Command.add(ListsAndTransfers.TRANSFERS, 1);

  @Override
  public void check() {
    List<Call> transfers = startingWith(TRANSFER);
    for (Call audit : startingWith(ListsAndTransfers.AUDIT.get(0))) {
      if (audit.committed()) {
        check(audit, transfers);
      }
    }
  }

  private void check(Call audit, List<Call> transfers) {
    List<String> balances = audit.replies().subList(1, ListsAndTransfers.AUDIT.size());
    if (balances.stream().mapToLong(BalancedAccounts::number).sum() != 0) {
      world.violated("audit", "the accounts do not add up in " + audit);
    }
    int least = 0;
    int most = 0;
    for (Call transfer : transfers) {
      least += transfer.committed() && transfer.endedNanos() < audit.sentNanos() ? 1 : 0;
      most += !transfer.didNotRun() && transfer.sentNanos() < audit.endedNanos() ? 1 : 0;
    }
    long counted = number(audit.replies().get(0));
    if (counted < least || counted > most) {
      world.violated("audit", "expected " + least + " to " + most + " transfers in " + audit);
    }
  }

  private List<Call> startingWith(Command first) {
    return clients.calls().stream().filter(call -> call.commands().get(0).equals(first)).toList();
  }

  static long number(String reply) {
    return reply.isEmpty() ? 0 : Long.parseLong(reply);
  }
}
