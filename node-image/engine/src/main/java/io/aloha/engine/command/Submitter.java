package io.aloha.engine.command;

import io.aloha.engine.compute.SystemFunctors;
import io.aloha.engine.functor.Result;
import io.aloha.engine.joint.JointFunctors;
import io.aloha.engine.joint.Tokens;
import io.aloha.engine.transaction.Client;
import io.aloha.engine.transaction.Operations;
import io.aloha.engine.transaction.ResultList;
import io.aloha.engine.transaction.Results;
import io.aloha.engine.transaction.Transaction;
import io.aloha.engine.wire.Decoder;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Submits a connection's transactions, with whatever its earlier commands asked to be put around
 * them.
 */
final class Submitter {
  /** What guards one command or block. */
  record Guard(List<JointFunctors.Watched> watched, JointFunctors.@Nullable Once once) {
    static final Guard NONE = new Guard(List.of(), null);

    boolean isEmpty() {
      return watched.isEmpty() && once == null;
    }
  }

  final Watches watches;

  /** The snapshot that reads see. */
  SystemFunctors.@Nullable Moment pinned;

  /** Blind writes are answered once installed. */
  boolean hasty;

  /** The next transaction calls a procedure from the front end's jars. */
  boolean callsBundle;

  /** The attempt at a restore that this connection makes, or 0. */
  long restore;

  final Client client;
  private final Sessions shared;
  private int awaited;

  Submitter(Sessions shared) {
    this.shared = shared;
    client = shared.database.connect();
    watches = new Watches(shared.requestMemory);
  }

  /** Whether the next command depends on an answer that has not come. */
  boolean isBusy() {
    return awaited > 0;
  }

  /** Submits a transaction as it is, and is busy until it ends. */
  void submitAndWait(Transaction transaction) {
    client.submit(awaiting(transaction));
  }

  private Transaction awaiting(Transaction inner) {
    awaited++;
    return new Transaction(
        inner.operations(),
        inner.effect(),
        new Relay(inner.outcome(), inner.outcome()::answer, () -> awaited--));
  }

  /** Gives {@code instead} the reply if the transaction's own outcome is not to get one. */
  void submit(Transaction inner, Guard guard, Consumer<Reply> instead) {
    Transaction transaction = wrap(inner, guard, instead);
    if (hasty) {
      client.submitHasty(transaction);
    } else {
      client.submit(transaction);
    }
  }

  void submitAndWait(Transaction inner, Guard guard, Consumer<Reply> instead) {
    submitAndWait(wrap(inner, guard, instead));
  }

  private Transaction wrap(Transaction inner, Guard guard, Consumer<Reply> instead) {
    boolean defines = callsBundle && !shared.bundleDefined;
    callsBundle = false;
    Transaction transaction = inner;
    if (pinned != null) {
      transaction = inSnapshot(transaction, pinned, instead);
    }
    if (!guard.isEmpty()) {
      transaction = guarded(transaction, guard, instead);
    }
    if (watches.hasMissing()) {
      transaction = awaiting(rechecking(transaction));
    }
    return defines ? defining(transaction) : transaction;
  }

  private static Transaction inSnapshot(
      Transaction reads, SystemFunctors.Moment moment, Consumer<Reply> instead) {
    Operations to = new Operations();
    SystemFunctors.at(to, moment, reads);
    return to.take(
        new Relay(
            reads.outcome(),
            results -> {
              ResultList collected = ResultList.collect(reads.operations(), results);
              Replies.unavailable(collected)
                  .ifPresentOrElse(instead, () -> reads.outcome().answer(collected));
            }));
  }

  private static Transaction guarded(Transaction inner, Guard guard, Consumer<Reply> instead) {
    Operations to = new Operations();
    JointFunctors.guarded(to, inner, guard.watched(), guard.once());
    return to.take(
        new Relay(
            inner.outcome(),
            results -> {
              Decoder verdict = results.next();
              switch (Result.kindOf(verdict)) {
                case OK -> inner.outcome().answer(results);
                case NIL -> instead.accept((none, out) -> out.nilArray());
                case REMEMBERED ->
                    Tokens.replay(verdict, inner.operations())
                        .ifPresentOrElse(
                            inner.outcome()::answer,
                            () -> instead.accept(Replies.error(Tokens.OTHER_COMMAND)));
                default -> instead.accept(Replies.of(verdict));
              }
            }));
  }

  private Transaction rechecking(Transaction inner) {
    Operations to = new Operations();
    to.addAll(inner);
    Consumer<Results> recheck = watches.recheck(to);
    return to.take(
        new Relay(
            inner.outcome(),
            results -> {
              ResultList own = ResultList.collect(inner.operations(), results);
              recheck.accept(results);
              inner.outcome().answer(own);
            }));
  }

  private Transaction defining(Transaction inner) {
    Operations to = new Operations();
    SystemFunctors.define(to, shared.bundle);
    to.addAll(inner);
    return to.take(
        new Relay(
            inner.outcome(),
            results -> {
              shared.bundleDefined = true;
              inner.outcome().answer(results);
            }));
  }

  /** Goes back to what a new connection has. */
  void reset() {
    watches.take();
    pinned = null;
    hasty = false;
    restoreAs(0);
  }

  void restoreAs(long attempt) {
    restore = attempt;
    client.restoreAs(attempt);
  }
}
