package io.aloha.engine.frontend;

import io.aloha.commands.transaction.EncodedTransaction;
import io.aloha.commands.transaction.TransactionFailure;
import java.util.ArrayDeque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The requests that wait to start, and the bound on all that are unanswered. */
final class RequestIntake {
  private static final long MAX_UNANSWERED_BYTES = 8 << 20;
  private static final int BYTES_PER_REQUEST = 128;

  private final ArrayDeque<PendingRequest> cut = new ArrayDeque<>();
  private final ArrayDeque<ClientQueue> ready = new ArrayDeque<>();
  private final Set<ClientQueue> awaitingGrant = new LinkedHashSet<>();
  private long unansweredBytes;

  void submitted(ClientQueue connection, EncodedTransaction transaction) {
    unansweredBytes += weight(transaction);
    wake(connection);
  }

  void ended(EncodedTransaction transaction) {
    unansweredBytes -= weight(transaction);
  }

  private static long weight(EncodedTransaction transaction) {
    return (long) transaction.operations().length + BYTES_PER_REQUEST;
  }

  long unansweredBytes() {
    return unansweredBytes;
  }

  boolean saturated() {
    return unansweredBytes >= MAX_UNANSWERED_BYTES;
  }

  void wake(ClientQueue connection) {
    if (!connection.queued) {
      connection.queued = true;
      ready.add(connection);
    }
  }

  /** The connection's next request is one that this epoch does not admit. */
  void awaitGrant(ClientQueue connection) {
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
  void runAgain(List<PendingRequest> requests) {
    for (int i = requests.size() - 1; i >= 0; i--) {
      cut.addFirst(requests.get(i));
    }
  }

  /** The next request to start. The caller must see it answered or failed. */
  @Nullable PendingRequest next(boolean mayStamp, boolean mayRead) {
    if (!cut.isEmpty()) {
      return mayStamp ? cut.remove() : null;
    }
    PendingRequest request = null;
    while (request == null && !ready.isEmpty()) {
      request = ready.element().next(mayStamp, mayRead);
      if (request == null) {
        ready.remove().queued = false;
      }
    }
    return request;
  }

  void failAll(TransactionFailure failure) {
    granted();
    for (PendingRequest request = next(true, true); request != null; request = next(true, true)) {
      request.connection.fail(request, failure);
    }
  }
}
