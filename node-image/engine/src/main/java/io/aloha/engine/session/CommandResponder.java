package io.aloha.engine.session;

import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.commands.transaction.EncodedTransaction;
import io.aloha.commands.transaction.Results;
import io.aloha.commands.transaction.TransactionFailure;
import java.util.function.Consumer;

/** Gives one command its reply, in the protocol that was in force when it was sent. */
public record CommandResponder(ReplyPlan reply, ReplySlot response, int protocol)
    implements EncodedTransaction.Outcome, Consumer<ReplyPlan> {
  @Override
  public void answer(Results results) {
    send(reply, results);
  }

  @Override
  public void fail(TransactionFailure failure) {
    accept(ReplyPlans.error(failure.error()));
  }

  /** Sends another reply, which takes no results. */
  @Override
  public void accept(ReplyPlan other) {
    send(other, ReplyPlans.NO_RESULTS);
  }

  public void send(ReplyPlan content, Results results) {
    content.write(results, response.begin(protocol));
    response.end();
  }
}
