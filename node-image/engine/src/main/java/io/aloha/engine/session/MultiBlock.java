package io.aloha.engine.session;

import io.aloha.commands.definition.CommandDefinition;
import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.definition.RequestLimits;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.commands.transaction.Operations;
import java.util.ArrayList;
import java.util.List;

/** The commands between MULTI and EXEC. Their operations gather as they arrive. */
final class MultiBlock {
  /** About what a queued command costs beside its operations. */
  private static final int COMMAND_BYTES = 64;

  final Operations operations = new Operations();

  private final MemoryBudget.Share memory;
  private final ArrayList<ReplyPlan> replies = new ArrayList<>();

  /** Each plans one command that needs no data, in place of its stand-in among the replies. */
  private final ArrayList<Runnable> locals = new ArrayList<>();

  private long keys;
  private long localBytes;
  private boolean aborted;

  MultiBlock(MemoryBudget budget) {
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

  void queue(
      CommandDefinition<? super ClientSession> command,
      CommandRequest request,
      int keyCount,
      ClientSession session) {
    if (aborted) {
      return;
    }
    keys += Math.max(1, keyCount);
    long bytes = operations.size() + localBytes + request.totalBytes();
    RequestLimits.checkTransaction(keys, bytes);
    if (!memory.hold(bytes + (long) COMMAND_BYTES * replies.size())) {
      throw new CommandException(RequestLimits.NO_MEMORY);
    }
    if (command.kind().touchesData()) {
      replies.add(plan(command, request, session));
      RequestLimits.checkTransaction(keys, operations.size());
    } else {
      CommandRequest kept = request.copy();
      localBytes += request.totalBytes() + 4L * COMMAND_BYTES + (long) Long.BYTES * kept.count();
      int place = replies.size();
      replies.add(ReplyPlans.OK);
      locals.add(() -> replies.set(place, plan(command, kept, session)));
    }
  }

  /** Runs the commands that need no data, and returns the reply to EXEC. */
  ReplyPlan finish() {
    memory.hold(0);
    locals.forEach(Runnable::run);
    // The reply must not keep the block's operations alive.
    List<ReplyPlan> all = replies;
    return (results, out) -> {
      out.array(all.size());
      for (int i = 0; i < all.size(); i++) {
        all.get(i).write(results, out);
      }
    };
  }

  /** As in Redis, a bad argument fails its own command and not the block. */
  private static ReplyPlan plan(
      CommandDefinition<? super ClientSession> command,
      CommandRequest request,
      ClientSession session) {
    try {
      return command.planner().plan(request, session);
    } catch (CommandException e) {
      return ReplyPlans.error(e.error());
    }
  }
}
