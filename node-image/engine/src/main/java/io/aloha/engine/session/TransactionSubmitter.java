package io.aloha.engine.session;

import io.aloha.cluster.wire.Decoder;
import io.aloha.commands.functor.ResultKind;
import io.aloha.commands.functor.SystemFunctors;
import io.aloha.commands.joint.JointEncoder;
import io.aloha.commands.joint.TokenRecords;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.commands.transaction.DatabaseConnection;
import io.aloha.commands.transaction.EncodedTransaction;
import io.aloha.commands.transaction.Operations;
import io.aloha.commands.transaction.ResultList;
import io.aloha.commands.transaction.Results;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Submits a connection's transactions, with whatever its earlier commands asked to be put around
 * them.
 */
public final class TransactionSubmitter {
  /** What guards one command or block. */
  public record Guard(List<JointEncoder.Watched> watched, JointEncoder.@Nullable Once once) {
    static final Guard NONE = new Guard(List.of(), null);

    boolean isEmpty() {
      return watched.isEmpty() && once == null;
    }
  }

  private final WatchedKeys watches;

  /** The snapshot that reads see. */
  private SystemFunctors.@Nullable Moment pinned;

  /** Blind writes are answered once installed. */
  private boolean acksEarly;

  /** The next transaction calls a procedure from the front end's jars. */
  boolean callsBundle;

  /** The attempt at a restore that this connection makes, or 0. */
  private long restoreAttempt;

  private final DatabaseConnection client;
  private final ClientSessions shared;
  private int awaited;

  TransactionSubmitter(ClientSessions shared) {
    this.shared = shared;
    client = shared.database().connect();
    watches = new WatchedKeys(shared.requestMemory);
  }

  /** Whether the next command depends on an answer that has not come. */
  boolean isBusy() {
    return awaited > 0;
  }

  /** Submits a transaction as it is, and is busy until it ends. */
  public void submitAndWait(EncodedTransaction transaction) {
    client.submit(awaiting(transaction));
  }

  private EncodedTransaction awaiting(EncodedTransaction inner) {
    awaited++;
    return new EncodedTransaction(
        inner.operations(),
        inner.effect(),
        new RelayedOutcome(inner.outcome(), inner.outcome()::answer, () -> awaited--));
  }

  /** Gives {@code instead} the reply if the transaction's own outcome is not to get one. */
  void submit(EncodedTransaction inner, Guard guard, Consumer<ReplyPlan> instead) {
    EncodedTransaction transaction = wrap(inner, guard, instead);
    if (acksEarly) {
      client.submitWithEarlyAck(transaction);
    } else {
      client.submit(transaction);
    }
  }

  public void submitAndWait(EncodedTransaction inner, Guard guard, Consumer<ReplyPlan> instead) {
    submitAndWait(wrap(inner, guard, instead));
  }

  private EncodedTransaction wrap(
      EncodedTransaction inner, Guard guard, Consumer<ReplyPlan> instead) {
    boolean defines = callsBundle && !shared.bundleDefined;
    callsBundle = false;
    EncodedTransaction transaction = inner;
    if (pinned != null) {
      transaction = inSnapshot(transaction, pinned, instead);
    }
    // The guard and what it guards form one transaction, so both commit or neither does.
    if (!guard.isEmpty()) {
      transaction = guarded(transaction, guard, instead);
    }
    if (watches.hasMissing()) {
      transaction = awaiting(rechecking(transaction));
    }
    return defines ? defining(transaction) : transaction;
  }

  private static EncodedTransaction inSnapshot(
      EncodedTransaction reads, SystemFunctors.Moment moment, Consumer<ReplyPlan> instead) {
    Operations to = new Operations();
    SystemFunctors.at(to, moment, reads);
    return to.take(
        new RelayedOutcome(
            reads.outcome(),
            results -> {
              ResultList collected = ResultList.collect(reads.operations(), results);
              ReplyPlans.unavailable(collected)
                  .ifPresentOrElse(instead, () -> reads.outcome().answer(collected));
            }));
  }

  private static EncodedTransaction guarded(
      EncodedTransaction inner, Guard guard, Consumer<ReplyPlan> instead) {
    Operations to = new Operations();
    JointEncoder.guarded(to, inner, guard.watched(), guard.once());
    return to.take(
        new RelayedOutcome(
            inner.outcome(),
            results -> {
              Decoder verdict = results.next();
              switch (ResultKind.kindOf(verdict)) {
                case OK -> inner.outcome().answer(results);
                case NIL -> instead.accept((none, out) -> out.nilArray());
                case REMEMBERED ->
                    TokenRecords.replay(verdict, inner.operations())
                        .ifPresentOrElse(
                            inner.outcome()::answer,
                            () -> instead.accept(ReplyPlans.error(TokenRecords.OTHER_COMMAND)));
                default -> instead.accept(ReplyPlans.of(verdict));
              }
            }));
  }

  private EncodedTransaction rechecking(EncodedTransaction inner) {
    Operations to = new Operations();
    to.addAll(inner);
    Consumer<Results> recheck = watches.recheck(to);
    return to.take(
        new RelayedOutcome(
            inner.outcome(),
            results -> {
              ResultList own = ResultList.collect(inner.operations(), results);
              recheck.accept(results);
              inner.outcome().answer(own);
            }));
  }

  private EncodedTransaction defining(EncodedTransaction inner) {
    Operations to = new Operations();
    SystemFunctors.define(to, shared.bundle());
    to.addAll(inner);
    return to.take(
        new RelayedOutcome(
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
    acksEarly = false;
    restoreAs(0);
  }

  /** Makes later transactions part of that attempt at a restore, or with 0 ordinary ones. */
  public void restoreAs(long attempt) {
    restoreAttempt = attempt;
    client.restoreAs(attempt);
  }

  public long restoreAttempt() {
    return restoreAttempt;
  }

  public WatchedKeys watches() {
    return watches;
  }

  public SystemFunctors.@Nullable Moment pinned() {
    return pinned;
  }

  /** Has later reads see that snapshot, or with null the present. */
  public void pin(SystemFunctors.@Nullable Moment snapshot) {
    pinned = snapshot;
  }

  public void setAcksEarly(boolean early) {
    acksEarly = early;
  }

  /** Has later reads served by backups, where there are any. */
  public void preferBackups() {
    client.preferBackups();
  }

  /** Has the next transaction carry the jars, unless every partition has been sent them. */
  public void needBundle() {
    callsBundle = true;
  }
}
