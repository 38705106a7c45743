package io.aloha.engine.frontend;

import io.aloha.commands.transaction.EncodedTransaction;
import io.aloha.commands.transaction.Results;
import io.aloha.commands.transaction.TransactionEffect;
import io.aloha.commands.transaction.TransactionFailure;

/** A transaction from its arrival to its answer. */
final class PendingRequest {
  final ClientQueue connection;
  final EncodedTransaction transaction;

  /** False for a read that can be served from a finished epoch. */
  boolean needsStamp;

  /** It may be answered once it is installed. */
  final boolean acksEarly;

  /** The attempt at a restore that it belongs to, or 0. */
  final long restore;

  /** A moment of the meters. */
  final long arrivedAt;

  private boolean told;

  PendingRequest(
      ClientQueue connection, EncodedTransaction transaction, boolean acksEarly, long restore) {
    arrivedAt = connection.meter.arrival();
    this.restore = restore;
    this.acksEarly = acksEarly;
    this.connection = connection;
    this.transaction = transaction;
    needsStamp = transaction.effect() != TransactionEffect.READ;
  }

  /** Whether its client has had an early answer. */
  boolean isTold() {
    return told;
  }

  void answer(Results results) {
    if (!told) {
      told = true;
      connection.meter.ended(this, null);
      transaction.outcome().answer(results);
    }
  }

  void fail(TransactionFailure failure) {
    if (!told) {
      told = true;
      connection.meter.ended(this, failure);
      transaction.outcome().fail(failure);
    }
  }
}
