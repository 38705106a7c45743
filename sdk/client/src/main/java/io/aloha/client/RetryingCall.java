package io.aloha.client;

import io.aloha.client.CommandOutcome.Kind;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One command, sent again until it has an answer that stands or its deadline comes. */
final class RetryingCall {
  private final FrontEndSelector frontEnds;
  private final CallDeadline deadline;

  /** Any token comes first, and the command whose answer counts comes last. */
  private final List<ClientCommand> commands;

  private final boolean writes;
  private final CompletableFuture<CommandOutcome> result = new CompletableFuture<>();

  /** Why an earlier attempt may have run. From then on, a refusal proves nothing. */
  private @Nullable String whyItMayHaveRun;

  private RetryingCall(
      FrontEndSelector frontEnds, CallDeadline deadline, List<ClientCommand> commands) {
    this.frontEnds = frontEnds;
    this.deadline = deadline;
    this.commands = commands;
    writes = commands.size() > 1;
  }

  static CompletableFuture<CommandOutcome> read(
      FrontEndSelector frontEnds, CallDeadline deadline, ClientCommand command) {
    return new RetryingCall(frontEnds, deadline, List.of(command)).start();
  }

  static CompletableFuture<CommandOutcome> write(
      FrontEndSelector frontEnds, CallDeadline deadline, ClientCommand command) {
    ClientCommand token = ClientCommand.once(deadline.timeout());
    return new RetryingCall(frontEnds, deadline, List.of(token, command)).start();
  }

  /**
   * Tells whether the block that was sent with this token ran, by sending an empty block with it.
   * That spends the token if it is new, so that the first block can never run.
   */
  static CompletableFuture<Boolean> settle(
      FrontEndSelector frontEnds,
      CallDeadline deadline,
      ClientCommand token,
      String whyItMayHaveRun) {
    RetryingCall call =
        new RetryingCall(
            frontEnds, deadline, List.of(token, ClientCommand.MULTI, ClientCommand.EXEC));
    call.whyItMayHaveRun = whyItMayHaveRun;
    return call.start().thenApply(answer -> answer.kind() == Kind.TOKEN_USED);
  }

  private CompletableFuture<CommandOutcome> start() {
    frontEnds.loop.execute(this::attempt);
    return result;
  }

  private void attempt() {
    var unused =
        CompletableFuture.completedFuture(deadline)
            .thenCompose(frontEnds::shared)
            .thenCompose(this::send)
            .thenAccept(this::onAnswers)
            .exceptionally(
                fault -> {
                  whyItMayHaveRun = writes ? "a fault in the client" : null;
                  fail(fault.toString());
                  return null;
                });
  }

  private CompletableFuture<List<CommandOutcome>> send(FrontEndSelector.Dial dial) {
    if (dial instanceof FrontEndSelector.Failed failed) {
      return CompletableFuture.completedFuture(
          Collections.nCopies(commands.size(), failed.answer()));
    }
    return frontEnds.send(((FrontEndSelector.Connected) dial).link(), commands, deadline);
  }

  private void onAnswers(List<CommandOutcome> answers) {
    CommandOutcome token = answers.get(0);
    CommandOutcome answer = answers.get(answers.size() - 1);
    boolean lost = answer.kind() == Kind.LOST;
    boolean ran = answer.replied() || answer.kind() == Kind.RAN_WITH_ERROR;
    if (writes && token.isRefusal() && (lost || (ran && whyItMayHaveRun != null))) {
      whyItMayHaveRun = whyItMayHaveRun == null ? answer.problem() : whyItMayHaveRun;
      fail("its token was refused: " + token.problem());
    } else if (answer.isRetryable()) {
      whyItMayHaveRun =
          writes && lost && whyItMayHaveRun == null ? answer.problem() : whyItMayHaveRun;
      retry(answer.problem());
    } else if (answer.replied() || (answer.kind() == Kind.TOKEN_USED && isSettling())) {
      result.complete(answer);
    } else if (answer.kind() == Kind.ABORTED) {
      result.completeExceptionally(new AbortedException(answer.problem()));
    } else if (writes && ran) {
      result.completeExceptionally(new OutcomeUnknownException(answer.problem()));
    } else {
      fail(answer.problem());
    }
  }

  private boolean isSettling() {
    return commands.contains(ClientCommand.EXEC);
  }

  private void retry(String problem) {
    var unused =
        deadline
            .pause()
            .thenAcceptAsync(
                inTime -> {
                  if (inTime) {
                    attempt();
                  } else {
                    fail(deadline.explain(problem));
                  }
                },
                frontEnds.loop);
  }

  private void fail(String problem) {
    result.completeExceptionally(
        whyItMayHaveRun == null
            ? new NotRunException(problem)
            : new OutcomeUnknownException(
                "the write may have run (" + whyItMayHaveRun + "), and then: " + problem));
  }
}
