package io.aloha.chaos.workload;

import io.aloha.chaos.history.Attempt;
import io.aloha.chaos.history.Attempt.Outcome;
import io.aloha.chaos.history.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The checker's steps as Redis commands. A list is a string of numbers, each with a space after.
 */
record ListTransaction(long id, List<Step> steps) {
  private static final Pattern SPACE = Pattern.compile(" ");

  /** A block, or for reads alone one MGET, which takes the path that writes no log. */
  Request request() {
    if (steps.stream().allMatch(Step.Read.class::isInstance)) {
      return Request.read("MGET", steps.stream().map(Step::key).toList());
    }
    return Request.block(steps.stream().map(ListTransaction::command).toList());
  }

  /** One whose outcome is unknown is bound to no order with its connection's later ones. */
  Attempt attempt(Reply reply) {
    return attempt(
        reply.unknown() ? -id : reply.connection(), reply.operation().sentNanos(), reply);
  }

  /** The transaction as it ended with that reply, after it was first sent at that time. */
  Attempt attempt(long connection, long sentNanos, Reply reply) {
    Outcome outcome = reply.operation().outcome();
    List<Step> seen = reply.committed() ? seen(reply) : steps;
    return new Attempt(id, connection, sentNanos, reply.operation().endedNanos(), outcome, seen);
  }

  private List<Step> seen(Reply reply) {
    List<Step> seen = new ArrayList<>();
    for (Step step : steps) {
      seen.add(
          step instanceof Step.Read
              ? new Step.Read(step.key(), elements(reply.text(seen.size())))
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

  private static List<String> command(Step step) {
    return step instanceof Step.Append append
        ? List.of("APPEND", step.key(), append.element() + " ")
        : List.of("GET", step.key());
  }
}
