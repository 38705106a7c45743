package io.aloha.chaos.history;

import java.util.List;
import java.util.Locale;

/**
 * One transaction as its client saw it. All times of a history come from one clock.
 *
 * @param id unique, and rising with each transaction that its connection sent
 * @param connection transactions of one connection must take effect in the order sent
 * @param invokedNanos taken before it was sent
 * @param completedNanos taken after the answer came; ignored unless it committed
 */
public record ObservedTransaction(
    long id,
    long connection,
    long invokedNanos,
    long completedNanos,
    Outcome outcome,
    List<ListOperation> steps) {

  /** What the client was told. */
  public enum Outcome {
    COMMITTED,
    DID_NOT_RUN,
    /** It may take effect, wholly, at any time after it was sent, or never. */
    UNKNOWN
  }

  public ObservedTransaction {
    steps = List.copyOf(steps);
    if (outcome == Outcome.COMMITTED && completedNanos < invokedNanos) {
      throw new IllegalArgumentException("T" + id + " was answered before it was sent");
    }
  }

  boolean committed() {
    return outcome == Outcome.COMMITTED;
  }

  String name() {
    return "T" + id;
  }

  @Override
  public String toString() {
    String end =
        switch (outcome) {
          case COMMITTED -> "committed at " + millis(completedNanos);
          case DID_NOT_RUN -> "did not run";
          case UNKNOWN -> "outcome unknown";
        };
    return "%s (connection %s, sent at %s, %s): %s"
        .formatted(name(), connection, millis(invokedNanos), end, steps);
  }

  static String millis(long nanos) {
    return String.format(Locale.ROOT, "%.3f ms", nanos / 1e6);
  }
}
