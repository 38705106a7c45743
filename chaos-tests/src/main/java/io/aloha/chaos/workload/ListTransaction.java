package io.aloha.chaos.workload;

import io.aloha.chaos.history.ListOperation;
import io.aloha.chaos.history.ObservedTransaction;
import io.aloha.chaos.history.ObservedTransaction.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The checker's steps as Redis commands. A list is a string of numbers, each with a space after.
 */
record ListTransaction(long id, List<ListOperation> steps) {
  private static final Pattern SPACE = Pattern.compile(" ");

  /** A block, or for reads alone one MGET, which takes the path that writes no log. */
  WorkloadRequest request() {
    if (steps.stream().allMatch(ListOperation.Read.class::isInstance)) {
      return WorkloadRequest.read("MGET", steps.stream().map(ListOperation::key).toList());
    }
    return WorkloadRequest.block(steps.stream().map(ListTransaction::command).toList());
  }

  /** One whose outcome is unknown is bound to no order with its connection's later ones. */
  ObservedTransaction attempt(WorkloadReply reply) {
    return attempt(
        reply.unknown() ? -id : reply.connection(), reply.operation().sentNanos(), reply);
  }

  /** The transaction as it ended with that reply, after it was first sent at that time. */
  ObservedTransaction attempt(long connection, long sentNanos, WorkloadReply reply) {
    Outcome outcome = reply.operation().outcome();
    List<ListOperation> seen = reply.committed() ? seen(reply) : steps;
    return new ObservedTransaction(
        id, connection, sentNanos, reply.operation().endedNanos(), outcome, seen);
  }

  private List<ListOperation> seen(WorkloadReply reply) {
    List<ListOperation> seen = new ArrayList<>();
    for (ListOperation step : steps) {
      seen.add(
          step instanceof ListOperation.Read
              ? new ListOperation.Read(step.key(), elements(reply.text(seen.size())))
              : step);
    }
    return seen;
  }

  private static long[] elements(String list) {
    return SPACE
        .splitAsStream(list)
        .filter(word -> !word.isEmpty())
        .mapToLong(Long::parseLong)
        .toArray();
  }

  private static List<String> command(ListOperation step) {
    return step instanceof ListOperation.Append append
        ? List.of("APPEND", step.key(), append.element() + " ")
        : List.of("GET", step.key());
  }
}
