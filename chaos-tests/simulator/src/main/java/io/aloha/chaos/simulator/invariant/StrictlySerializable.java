package io.aloha.chaos.simulator.invariant;

import io.aloha.chaos.history.CheckResult;
import io.aloha.chaos.history.HistoryChecker;
import io.aloha.chaos.history.ListOperation;
import io.aloha.chaos.history.ObservedTransaction;
import io.aloha.chaos.history.ObservedTransaction.Outcome;
import io.aloha.chaos.simulator.workload.ListAndTransferWorkload;
import io.aloha.chaos.simulator.workload.RecordedCall;
import io.aloha.chaos.simulator.workload.SimulatedClients;
import io.aloha.chaos.simulator.workload.WorkloadCommand;
import io.aloha.chaos.simulator.world.World;
import java.util.ArrayList;
import java.util.List;

/** What clients saw of the lists is strictly serializable, with no staleness. */
public record StrictlySerializable(World world, SimulatedClients clients) implements Invariant {
  @Override
  public void check() {
    CheckResult result =
        HistoryChecker.check(
            clients.calls().stream().map(StrictlySerializable::attemptOf).toList());
    if (!result.strictlySerializable()) {
      world.violated("history " + result.anomalies().get(0).kind(), result.toString());
    }
  }

  private static ObservedTransaction attemptOf(RecordedCall call) {
    List<ListOperation> steps = new ArrayList<>();
    for (int i = 0; i < call.commands().size(); i++) {
      WorkloadCommand command = call.commands().get(i);
      if (command.verb() == WorkloadCommand.Verb.APPEND) {
        steps.add(new ListOperation.Append(command.key(), elementsOf(command.argument())[0]));
      } else if (call.committed()
          && command.key().startsWith(ListAndTransferWorkload.LIST_PREFIX)) {
        steps.add(new ListOperation.Read(command.key(), elementsOf(call.replies().get(i))));
      }
    }
    Outcome failed = call.didNotRun() ? Outcome.DID_NOT_RUN : Outcome.UNKNOWN;
    Outcome outcome = call.committed() ? Outcome.COMMITTED : failed;
    return new ObservedTransaction(
        call.id(), call.connection(), call.sentNanos(), call.endedNanos(), outcome, steps);
  }

  private static long[] elementsOf(String list) {
    int count = 0;
    for (int i = 0; i < list.length(); i++) {
      count += list.charAt(i) == ',' ? 1 : 0;
    }
    long[] elements = new long[count];
    int start = 0;
    for (int i = 0; i < count; i++) {
      int end = list.indexOf(',', start);
      elements[i] = Long.parseLong(list, start, end, 10);
      start = end + 1;
    }
    return elements;
  }
}
