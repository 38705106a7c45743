package io.aloha.engine.frontend;

import io.aloha.engine.transaction.Effect;
import io.aloha.engine.transaction.Transaction;

/** A transaction from its arrival to its answer. */
final class Request {
  final Connection connection;
  final Transaction transaction;

  /** False for a read that can be served from a finished epoch. */
  boolean needsStamp;

  Request(Connection connection, Transaction transaction) {
    this.connection = connection;
    this.transaction = transaction;
    needsStamp = transaction.effect() != Effect.READ;
  }
}
