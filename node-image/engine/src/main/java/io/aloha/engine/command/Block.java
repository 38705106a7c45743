package io.aloha.engine.command;

import io.aloha.engine.transaction.Operations;
import java.util.ArrayList;
import java.util.List;

/** The commands between MULTI and EXEC. Their operations gather as they arrive. */
final class Block {
  /** About what a queued command costs beside its operations. */
  private static final int COMMAND_BYTES = 64;

  final Operations operations = new Operations();

  private final Budget.Share memory;
  private final ArrayList<Reply> replies = new ArrayList<>();

  /** Each plans one command that needs no data, in place of its stand-in among the replies. */
  private final ArrayList<Runnable> locals = new ArrayList<>();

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
    replies.clear();
    replies.trimToSize();
    locals.clear();
    locals.trimToSize();
    memory.hold(0);
  }

  void queue(Command command, Request request, int keyCount, Session session) {
    if (aborted) {
      return;
    }
    keys += Math.max(1, keyCount);
    long bytes = operations.size() + localBytes + request.totalBytes();
    Limits.checkTransaction(keys, bytes);
    if (!memory.hold(bytes + (long) COMMAND_BYTES * replies.size())) {
      throw new CommandException(Limits.NO_MEMORY);
    }
    if (command.kind().touchesData()) {
      replies.add(plan(command, request, session));
      Limits.checkTransaction(keys, operations.size());
    } else {
      Request kept = request.copy();
      localBytes += request.totalBytes() + 4L * COMMAND_BYTES + (long) Long.BYTES * kept.count();
      int place = replies.size();
      replies.add(Replies.OK);
      locals.add(() -> replies.set(place, plan(command, kept, session)));
    }
  }

  /** Runs the commands that need no data, and returns the reply to EXEC. */
  Reply finish() {
    memory.hold(0);
    locals.forEach(Runnable::run);
    // The reply must not keep the block's operations alive.
    List<Reply> all = replies;
    return (results, out) -> {
      out.array(all.size());
      for (int i = 0; i < all.size(); i++) {
        all.get(i).write(results, out);
      }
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
