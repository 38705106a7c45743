package io.aloha.chaos.workload;

import io.aloha.chaos.history.ObservedTransaction.Outcome;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What came back for a request.
 *
 * @param value a text, a number or a list of those; of a request that was declined, the reason
 */
record WorkloadReply(RecordedRequest operation, long connection, @Nullable Object value) {
  boolean committed() {
    return operation.committed();
  }

  boolean unknown() {
    return operation.outcome() == Outcome.UNKNOWN;
  }

  /** Whether the database answered that the request's own condition did not hold. */
  boolean declined() {
    return !committed() && !operation.failed();
  }

  /** One element of an array, with nil as the empty text. */
  String text(int index) {
    Object element = elements().get(index);
    return element == null ? "" : element.toString();
  }

  /** One element of an array, with nil as 0. */
  long number(int index) {
    String text = text(index);
    return text.isEmpty() ? 0 : Long.parseLong(text);
  }

  private List<?> elements() {
    if (value instanceof List<?> elements) {
      return elements;
    }
    throw new IllegalStateException("expected an array, and got " + value);
  }
}
