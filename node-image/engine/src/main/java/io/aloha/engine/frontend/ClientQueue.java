package io.aloha.engine.frontend;

import io.aloha.commands.transaction.DatabaseConnection;
import io.aloha.commands.transaction.EncodedTransaction;
import io.aloha.commands.transaction.Results;
import io.aloha.commands.transaction.TransactionFailure;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one client's transactions in order. At any time its running ones are all stamped or all
 * plain reads: a read behind a stamped transaction is stamped too, and a stamped one waits for the
 * reads before it, since those may yet have to be run again.
 */
final class ClientQueue implements DatabaseConnection {
  final TransactionMeter meter;
  private final RequestIntake intake;
  private final ArrayDeque<PendingRequest> waiting = new ArrayDeque<>();
  private final ArrayDeque<PendingRequest> returned = new ArrayDeque<>();
  private int stamped;
  private int reading;
  private long restore;
  boolean queued;
  boolean prefersBackups;

  ClientQueue(RequestIntake intake, TransactionMeter meter) {
    this.meter = meter;
    this.intake = intake;
  }

  @Override
  public void submit(EncodedTransaction transaction) {
    add(new PendingRequest(this, transaction, false, restore));
  }

  @Override
  public void submitWithEarlyAck(EncodedTransaction transaction) {
    add(new PendingRequest(this, transaction, true, restore));
  }

  @Override
  public void restoreAs(long attempt) {
    restore = attempt;
  }

  @Override
  public void preferBackups() {
    prefersBackups = true;
  }

  private void add(PendingRequest request) {
    waiting.add(request);
    intake.submitted(this, request.transaction);
  }

  /** The next request that may start, marked with whether it must be stamped. */
  @Nullable PendingRequest next(boolean mayStamp, boolean mayRead) {
    PendingRequest request = waiting.peek();
    if (request == null || !returned.isEmpty() || (request.needsStamp && reading > 0)) {
      return null;
    }
    boolean stamp = request.needsStamp || stamped > 0;
    if (stamp ? !mayStamp : !mayRead) {
      intake.awaitGrant(this);
      return null;
    }
    request.needsStamp = stamp;
    if (request.needsStamp) {
      stamped++;
    } else {
      reading++;
    }
    return waiting.remove();
  }

  /** Whether an earlier read is to be run again, so that later ones must be too. */
  boolean isReturningReads() {
    return !returned.isEmpty();
  }

  /** Takes back a running read. They come back in the order in which they started. */
  void returnRead(PendingRequest request, boolean toStamp) {
    request.needsStamp = toStamp;
    returned.add(request);
    readEnded();
  }

  void answer(PendingRequest request, Results results) {
    ended(request);
    request.answer(results);
  }

  void fail(PendingRequest request, TransactionFailure failure) {
    ended(request);
    request.fail(failure);
  }

  private void ended(PendingRequest request) {
    intake.ended(request.transaction);
    if (request.needsStamp) {
      stamped--;
    } else {
      readEnded();
    }
  }

  private void readEnded() {
    if (--reading > 0) {
      return;
    }
    while (!returned.isEmpty()) {
      waiting.addFirst(returned.removeLast());
    }
    if (!waiting.isEmpty()) {
      intake.wake(this);
    }
  }
}
