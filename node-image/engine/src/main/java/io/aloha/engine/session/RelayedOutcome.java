package io.aloha.engine.session;

import io.aloha.commands.transaction.EncodedTransaction;
import io.aloha.commands.transaction.Results;
import io.aloha.commands.transaction.TransactionFailure;
import java.util.function.Consumer;

/**
 * The outcome of a transaction that was built around another. A failure goes straight to the inner
 * one.
 */
public record RelayedOutcome(
    EncodedTransaction.Outcome inner, Consumer<Results> answered, Runnable ended)
    implements EncodedTransaction.Outcome {
  public RelayedOutcome(EncodedTransaction.Outcome inner, Consumer<Results> answered) {
    this(inner, answered, () -> {});
  }

  @Override
  public void answer(Results results) {
    ended.run();
    answered.accept(results);
  }

  @Override
  public void fail(TransactionFailure failure) {
    ended.run();
    inner.fail(failure);
  }
}
