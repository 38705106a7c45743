package io.aloha.chaos.simulator.invariant;

import io.aloha.chaos.history.Attempt;
import io.aloha.chaos.history.Attempt.Outcome;
import io.aloha.chaos.history.Checker;
import io.aloha.chaos.history.Judgement;
import io.aloha.chaos.history.Step;
import io.aloha.chaos.simulator.workload.Call;
import io.aloha.chaos.simulator.workload.Clients;
import io.aloha.chaos.simulator.workload.Command;
import io.aloha.chaos.simulator.workload.ListsAndTransfers;
import io.aloha.chaos.simulator.world.World;
import java.util.ArrayList;
import java.util.List;

/** What clients saw of the lists is strictly serializable, with no staleness. */
public record StrictlySerializable(World world, Clients clients) implements Invariant {
  @Override
  public void check() {
    Judgement judgement =
        Checker.check(clients.calls().stream().map(StrictlySerializable::attemptOf).toList());
    if (!judgement.strictlySerializable()) {
      world.violated("history " + judgement.anomalies().get(0).kind(), judgement.toString());
    }
  }

  private static Attempt attemptOf(Call call) {
    List<Step> steps = new ArrayList<>();
    for (int i = 0; i < call.commands().size(); i++) {
      Command command = call.commands().get(i);
      if (command.verb() == Command.Verb.APPEND) {
        steps.add(new Step.Append(command.key(), elementsOf(command.argument())[0]));
      } else if (call.committed() && command.key().startsWith(ListsAndTransfers.LIST_PREFIX)) {
        steps.add(new Step.Read(command.key(), elementsOf(call.replies().get(i))));
      }
    }
    Outcome failed = call.didNotRun() ? Outcome.DID_NOT_RUN : Outcome.UNKNOWN;
    Outcome outcome = call.committed() ? Outcome.COMMITTED : failed;
    return new Attempt(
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
