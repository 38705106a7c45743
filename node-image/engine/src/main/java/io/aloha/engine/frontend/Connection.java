package io.aloha.engine.frontend;

import io.aloha.engine.transaction.Client;
import io.aloha.engine.transaction.Failure;
import io.aloha.engine.transaction.Results;
import io.aloha.engine.transaction.Transaction;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one client's transactions in order. At any time its running ones are all stamped or all
 * plain reads: a read behind a stamped transaction is stamped too, and a stamped one waits for the
 * reads before it, since those may yet have to be run again.
 */
final class Connection implements Client {
  final Tally tally;
  private final Intake intake;
  private final ArrayDeque<Request> waiting = new ArrayDeque<>();
  private final ArrayDeque<Request> returned = new ArrayDeque<>();
  private int stamped;
  private int reading;
  private long restore;
  boolean queued;
  boolean prefersBackups;

  Connection(Intake intake, Tally tally) {
    this.tally = tally;
    this.intake = intake;
  }

  @Override
  public void submit(Transaction transaction) {
    add(new Request(this, transaction, false, restore));
  }

  @Override
  public void submitHasty(Transaction transaction) {
    add(new Request(this, transaction, true, restore));
  }

  @Override
  public void restoreAs(long attempt) {
    restore = attempt;
  }

  @Override
  public void preferBackups() {
    prefersBackups = true;
  }

  private void add(Request request) {
    waiting.add(request);
    intake.submitted(this, request.transaction);
  }

  /** The next request that may start, marked with whether it must be stamped. */
  @Nullable Request next(boolean mayStamp, boolean mayRead) {
    Request request = waiting.peek();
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
  void returnRead(Request request, boolean toStamp) {
    request.needsStamp = toStamp;
    returned.add(request);
    readEnded();
  }

  void answer(Request request, Results results) {
    ended(request);
    request.answer(results);
  }

  void fail(Request request, Failure failure) {
    ended(request);
    request.fail(failure);
  }

  private void ended(Request request) {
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
