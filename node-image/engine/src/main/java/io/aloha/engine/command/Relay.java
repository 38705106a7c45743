package io.aloha.engine.command;

import io.aloha.engine.transaction.Failure;
import io.aloha.engine.transaction.Results;
import io.aloha.engine.transaction.Transaction;
import java.util.function.Consumer;

/**
 * The outcome of a transaction that was built around another. A failure goes straight to the inner
 * one.
 */
record Relay(Transaction.Outcome inner, Consumer<Results> answered, Runnable ended)
    implements Transaction.Outcome {
  Relay(Transaction.Outcome inner, Consumer<Results> answered) {
    this(inner, answered, () -> {});
  }

  @Override
  public void answer(Results results) {
    ended.run();
    answered.accept(results);
  }

  @Override
  public void fail(Failure failure) {
    ended.run();
    inner.fail(failure);
  }
}
