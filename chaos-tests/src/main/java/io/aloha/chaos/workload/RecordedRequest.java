package io.aloha.chaos.workload;

import io.aloha.chaos.history.ObservedTransaction.Outcome;

/**
 * When and how one request ended. Times count from the start of the run.
 *
 * @param write whether it changed data, if it committed
 * @param error what the client got in place of an answer, or empty. A transfer without funds and a
 *     block that WATCH stopped are answers.
 */
public record RecordedRequest(
    String workload,
    String frontEnd,
    long sentNanos,
    long endedNanos,
    Outcome outcome,
    boolean write,
    String error) {
  public boolean committed() {
    return outcome == Outcome.COMMITTED;
  }

  public boolean failed() {
    return !error.isEmpty();
  }
}
