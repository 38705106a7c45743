package io.aloha.engine.command;

import io.aloha.engine.transaction.Failure;
import io.aloha.engine.transaction.Results;
import io.aloha.engine.transaction.Transaction;
import java.util.function.Consumer;

/** Gives one command its reply, in the protocol that was in force when it was sent. */
record Responder(Reply reply, Response response, int protocol)
    implements Transaction.Outcome, Consumer<Reply> {
  @Override
  public void answer(Results results) {
    send(reply, results);
  }

  @Override
  public void fail(Failure failure) {
    accept(Replies.error(failure.error()));
  }

  /** Sends another reply, which takes no results. */
  @Override
  public void accept(Reply other) {
    send(other, Replies.NO_RESULTS);
  }

  void send(Reply content, Results results) {
    content.write(results, response.begin(protocol));
    response.end();
  }
}
