package io.aloha.commands.string;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Slice;
import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.functor.FunctorEncoder;
import io.aloha.commands.functor.ResultKind;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.commands.reply.ReplyWriter;
import io.aloha.commands.string.LcsAlignment.Run;
import io.aloha.commands.transaction.Operations;
import io.aloha.commands.transaction.Results;
import java.util.List;
import java.util.Objects;

/** One {@code LCS}: it reads both keys, and compares the values at the front end. */
public final class LcsCommand implements ReplyPlan {
  /** What Redis allows when its values are limited to 32 MiB. */
  private static final long MAX_CELLS = 8 << 20;

  private boolean lengthOnly;
  private boolean indexes;
  private boolean withRunLengths;
  private long shortestRun;

  private LcsCommand(CommandRequest request) {
    int next = 3;
    while (next < request.count()) {
      switch (request.option(next++)) {
        case "len" -> lengthOnly = true;
        case "idx" -> indexes = true;
        case "withmatchlen" -> withRunLengths = true;
        case "minmatchlen" -> {
          if (next == request.count()) {
            throw CommandException.syntax();
          }
          shortestRun = request.integer(next++);
        }
        default -> throw CommandException.syntax();
      }
    }
    if (lengthOnly && indexes) {
      throw new CommandException(
          "ERR If you want both the length and indexes, please just use IDX.");
    }
  }

  public static ReplyPlan plan(CommandRequest request, Operations to) {
    LcsCommand reply = new LcsCommand(request);
    FunctorEncoder.get(to, request.key(1));
    FunctorEncoder.get(to, request.key(2));
    return reply;
  }

  @Override
  public void write(Results results, ReplyWriter out) {
    Decoder first = Slice.rest(results.next()).decoder();
    Decoder second = Slice.rest(results.next()).decoder();
    for (Decoder result : List.of(first, second)) {
      if (ResultKind.kindOf(result) != ResultKind.BYTES
          && ResultKind.kindOf(result) != ResultKind.NIL) {
        ReplyPlans.write(result, out);
        return;
      }
    }
    compare(value(first), value(second), out);
  }

  private static byte[] value(Decoder result) {
    return Objects.requireNonNullElse(ResultKind.bytes(result), new byte[0]);
  }

  private void compare(byte[] first, byte[] second, ReplyWriter out) {
    if ((first.length + 1L) * (second.length + 1L) > MAX_CELLS) {
      out.error("ERR Insufficient memory, transient memory for LCS exceeds proto-max-bulk-len");
      return;
    }
    List<Run> runs = LcsAlignment.of(first, second);
    int length = runs.stream().mapToInt(Run::length).sum();
    if (indexes) {
      out.map(2);
      out.bulk("matches");
      writeRuns(runs.stream().filter(run -> run.length() >= shortestRun).toList(), out);
      out.bulk("len");
      out.integer(length);
    } else if (lengthOnly) {
      out.integer(length);
    } else {
      byte[] common = new byte[length];
      int end = length;
      for (Run run : runs) {
        end -= run.length();
        System.arraycopy(first, run.first(), common, end, run.length());
      }
      out.bulk(common, 0, length);
    }
  }

  private void writeRuns(List<Run> runs, ReplyWriter out) {
    out.array(runs.size());
    for (Run run : runs) {
      out.array(withRunLengths ? 3 : 2);
      for (long start : new long[] {run.first(), run.second()}) {
        out.array(2);
        out.integer(start);
        out.integer(start + run.length() - 1);
      }
      if (withRunLengths) {
        out.integer(run.length());
      }
    }
  }
}
