package io.aloha.client;

import io.aloha.client.CommandOutcome.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs an interactive transaction, on the caller's thread, until one run of its body counts. */
final class InteractiveTransactionRunner<T extends @Nullable Object> {
  private static final String CONFLICT = "a key that the transaction read was changed";

  private final FrontEndSelector frontEnds;
  private final CallDeadline deadline;
  private final Function<Transaction, T> body;
  private String lastProblem = "it waited for other transactions to end";

  InteractiveTransactionRunner(
      FrontEndSelector frontEnds, CallDeadline deadline, Function<Transaction, T> body) {
    this.frontEnds = frontEnds;
    this.deadline = deadline;
    this.body = body;
  }

  T run() {
    for (boolean inTime = deadline.remainingNanos() > 0; inTime; inTime = deadline.pause().join()) {
      FrontEndSelector.Dial dial = frontEnds.await(() -> frontEnds.borrow(deadline));
      if (dial instanceof FrontEndSelector.Connected connected) {
        Supplier<T> ending = runOn(connected.link());
        if (ending != null) {
          return ending.get();
        }
      } else {
        noteFailure(((FrontEndSelector.Failed) dial).answer());
      }
    }
    throw new NotRunException(deadline.explain(lastProblem));
  }

  /** Gives what the body returned or threw, or null if it must run again. */
  private @Nullable Supplier<T> runOn(FrontEndConnection link) {
    boolean watchesNothing = false;
    try {
      BufferedTransaction transaction = new BufferedTransaction(commands -> send(link, commands));
      Supplier<T> ending;
      List<ClientCommand> writes = List.of();
      try {
        T value = body.apply(transaction);
        ending = () -> value;
        writes = transaction.writes();
      } catch (RuntimeException thrown) {
        // The body may have thrown over values that never existed together, so check its reads.
        ending =
            () -> {
              throw thrown;
            };
      }
      CommandOutcome failedRead = transaction.end();
      if (failedRead != null) {
        noteFailure(failedRead);
        return null;
      }
      boolean committed = commit(link, writes);
      watchesNothing = true;
      return committed ? ending : null;
    } finally {
      frontEnds.loop.execute(watchesNothing ? () -> frontEnds.giveBack(link) : link::retire);
    }
  }

  private boolean commit(FrontEndConnection link, List<ClientCommand> writes) {
    ClientCommand token = ClientCommand.once(deadline.timeout());
    List<ClientCommand> block = new ArrayList<>(writes.isEmpty() ? List.of() : List.of(token));
    block.add(ClientCommand.MULTI);
    block.addAll(writes);
    block.add(ClientCommand.EXEC);
    List<CommandOutcome> answers = send(link, block);
    CommandOutcome verdict = answers.get(answers.size() - 1);
    if (verdict.replied()) {
      lastProblem = CONFLICT;
      return !verdict.reply().equals(CommandOutcome.NIL);
    }
    if (writes.isEmpty()
        || (verdict.kind() != Kind.LOST && verdict.kind() != Kind.RAN_WITH_ERROR)) {
      // EXECABORT does not say which command was refused, or why.
      noteFailure(
          verdict.isRetryable()
              ? verdict
              : answers.stream().filter(CommandOutcome::isRefusal).findFirst().orElse(verdict));
      return false;
    }
    if (answers.get(0).isRefusal()) {
      throw new OutcomeUnknownException(
          "the transaction may have run (%s), and its token was refused: %s"
              .formatted(verdict.problem(), answers.get(0).problem()));
    }
    // No other connection watches these keys, so the block itself must not be sent again.
    lastProblem = verdict.problem();
    return BlockingClient.await(RetryingCall.settle(frontEnds, deadline, token, lastProblem));
  }

  private void noteFailure(CommandOutcome answer) {
    if (!answer.isRetryable()) {
      throw new NotRunException(answer.problem());
    }
    lastProblem = answer.problem();
  }

  private List<CommandOutcome> send(FrontEndConnection link, List<ClientCommand> commands) {
    return frontEnds.await(() -> frontEnds.send(link, commands, deadline));
  }
}
