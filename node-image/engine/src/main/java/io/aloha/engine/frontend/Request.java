package io.aloha.engine.frontend;

import io.aloha.engine.transaction.Effect;
import io.aloha.engine.transaction.Failure;
import io.aloha.engine.transaction.Results;
import io.aloha.engine.transaction.Transaction;

/** A transaction from its arrival to its answer. */
final class Request {
  final Connection connection;
  final Transaction transaction;

  /** False for a read that can be served from a finished epoch. */
  boolean needsStamp;

  /** It may be answered once it is installed. */
  final boolean hasty;

  /** The attempt at a restore that it belongs to, or 0. */
  final long restore;

  /** A moment of the meters. */
  final long arrivedAt;

  private boolean told;

  Request(Connection connection, Transaction transaction, boolean hasty, long restore) {
    arrivedAt = connection.tally.arrival();
    this.restore = restore;
    this.hasty = hasty;
    this.connection = connection;
    this.transaction = transaction;
    needsStamp = transaction.effect() != Effect.READ;
  }

  /** Whether its client has had an early answer. */
  boolean isTold() {
    return told;
  }

  void answer(Results results) {
    if (!told) {
      told = true;
      connection.tally.ended(this, null);
      transaction.outcome().answer(results);
    }
  }

  void fail(Failure failure) {
    if (!told) {
      told = true;
      connection.tally.ended(this, failure);
      transaction.outcome().fail(failure);
    }
  }
}
