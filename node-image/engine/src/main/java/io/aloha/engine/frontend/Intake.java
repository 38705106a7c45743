package io.aloha.engine.frontend;

import io.aloha.engine.transaction.Failure;
import io.aloha.engine.transaction.Transaction;
import java.util.ArrayDeque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The requests that wait to start, and the bound on all that are unanswered. */
final class Intake {
  private static final long MAX_UNANSWERED_BYTES = 8 << 20;
  private static final int BYTES_PER_REQUEST = 128;

  private final ArrayDeque<Request> cut = new ArrayDeque<>();
  private final ArrayDeque<Connection> ready = new ArrayDeque<>();
  private final Set<Connection> awaitingGrant = new LinkedHashSet<>();
  private long unansweredBytes;

  void submitted(Connection connection, Transaction transaction) {
    unansweredBytes += weight(transaction);
    wake(connection);
  }

  void ended(Transaction transaction) {
    unansweredBytes -= weight(transaction);
  }

  private static long weight(Transaction transaction) {
    return (long) transaction.operations().length + BYTES_PER_REQUEST;
  }

  long unansweredBytes() {
    return unansweredBytes;
  }

  boolean saturated() {
    return unansweredBytes >= MAX_UNANSWERED_BYTES;
  }

  void wake(Connection connection) {
    if (!connection.queued) {
      connection.queued = true;
      ready.add(connection);
    }
  }

  /** The connection's next request is one that this epoch does not admit. */
  void awaitGrant(Connection connection) {
    awaitingGrant.add(connection);
  }

  boolean needsGrant() {
    return !cut.isEmpty() || !awaitingGrant.isEmpty();
  }

  void granted() {
    awaitingGrant.forEach(this::wake);
    awaitingGrant.clear();
  }

  /** Puts stamped requests that a committed cap cut off ahead of all others, in their order. */
  void runAgain(List<Request> requests) {
    for (int i = requests.size() - 1; i >= 0; i--) {
      cut.addFirst(requests.get(i));
    }
  }

  /** The next request to start. The caller must see it answered or failed. */
  @Nullable Request next(boolean mayStamp, boolean mayRead) {
    if (!cut.isEmpty()) {
      return mayStamp ? cut.remove() : null;
    }
    Request request = null;
    while (request == null && !ready.isEmpty()) {
      request = ready.element().next(mayStamp, mayRead);
      if (request == null) {
        ready.remove().queued = false;
      }
    }
    return request;
  }

  void failAll(Failure failure) {
    granted();
    for (Request request = next(true, true); request != null; request = next(true, true)) {
      request.connection.fail(request, failure);
    }
  }
}
