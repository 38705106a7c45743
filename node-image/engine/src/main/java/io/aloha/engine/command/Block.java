package io.aloha.engine.command;

import io.aloha.engine.transaction.Operations;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The commands between MULTI and EXEC. Their operations gather as they arrive. */
final class Block {
  /** About what a queued command costs beside its operations. */
  private static final int COMMAND_BYTES = 64;

  final Operations operations = new Operations();

  private final Budget.Share memory;
  private List<Supplier<Reply>> steps = new ArrayList<>();
  private long keys;
  private long localBytes;
  private boolean aborted;

  Block(Budget budget) {
    memory = budget.share();
  }

  boolean isAborted() {
    return aborted;
  }

  /** Frees the block. Commands are still answered with QUEUED, but EXEC will run none. */
  void abort() {
    aborted = true;
    operations.clear();
    steps = new ArrayList<>();
    memory.hold(0);
  }

  void queue(Command command, Request request, int keyCount, Session session) {
    if (aborted) {
      return;
    }
    keys += Math.max(1, keyCount);
    long bytes = operations.size() + localBytes + request.totalBytes();
    Limits.checkTransaction(keys, bytes);
    if (!memory.hold(bytes + (long) COMMAND_BYTES * steps.size())) {
      throw new CommandException(Limits.NO_MEMORY);
    }
    if (command.kind().touchesData()) {
      Reply reply = plan(command, request, session);
      steps.add(() -> reply);
      Limits.checkTransaction(keys, operations.size());
    } else {
      Request kept = request.copy();
      localBytes += request.totalBytes() + 4L * COMMAND_BYTES + (long) Long.BYTES * kept.count();
      steps.add(() -> plan(command, kept, session));
    }
  }

  /** Runs the commands that need no data, and returns the reply to EXEC. */
  Reply finish() {
    memory.hold(0);
    List<Reply> replies = steps.stream().map(Supplier::get).toList();
    return (results, out) -> {
      out.array(replies.size());
      replies.forEach(reply -> reply.write(results, out));
    };
  }

  /** As in Redis, a bad argument fails its own command and not the block. */
  private static Reply plan(Command command, Request request, Session session) {
    try {
      return command.planner().plan(request, session);
    } catch (CommandException e) {
      return Replies.error(e.error());
    }
  }
}
