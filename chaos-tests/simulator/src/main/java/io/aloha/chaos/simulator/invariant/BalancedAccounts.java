package io.aloha.chaos.simulator.invariant;

import io.aloha.chaos.simulator.workload.ListAndTransferWorkload;
import io.aloha.chaos.simulator.workload.RecordedCall;
import io.aloha.chaos.simulator.workload.SimulatedClients;
import io.aloha.chaos.simulator.workload.WorkloadCommand;
import io.aloha.chaos.simulator.world.World;
import java.util.List;

/**
 * Every audit finds that the accounts add up to zero, and counts every transfer acknowledged before
 * it and none that did not run.
 */
public record BalancedAccounts(World world, SimulatedClients clients) implements Invariant {
  private static final WorkloadCommand TRANSFER =
      WorkloadCommand.add(ListAndTransferWorkload.TRANSFERS, 1);

  @Override
  public void check() {
    List<RecordedCall> transfers = startingWith(TRANSFER);
    for (RecordedCall audit : startingWith(ListAndTransferWorkload.AUDIT.get(0))) {
      if (audit.committed()) {
        check(audit, transfers);
      }
    }
  }

  private void check(RecordedCall audit, List<RecordedCall> transfers) {
    List<String> balances = audit.replies().subList(1, ListAndTransferWorkload.AUDIT.size());
    if (balances.stream().mapToLong(BalancedAccounts::number).sum() != 0) {
      world.violated("audit", "the accounts do not add up in " + audit);
    }
    int least = 0;
    int most = 0;
    for (RecordedCall transfer : transfers) {
      least += transfer.committed() && transfer.endedNanos() < audit.sentNanos() ? 1 : 0;
      most += !transfer.didNotRun() && transfer.sentNanos() < audit.endedNanos() ? 1 : 0;
    }
    long counted = number(audit.replies().get(0));
    if (counted < least || counted > most) {
      world.violated("audit", "expected " + least + " to " + most + " transfers in " + audit);
    }
  }

  private List<RecordedCall> startingWith(WorkloadCommand first) {
    return clients.calls().stream().filter(call -> call.commands().get(0).equals(first)).toList();
  }

  static long number(String reply) {
    return reply.isEmpty() ? 0 : Long.parseLong(reply);
  }
}
