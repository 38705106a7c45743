package io.aloha.engine.command;

import static io.aloha.engine.command.Command.read;
import static io.aloha.engine.command.Command.write;

import io.aloha.engine.command.Command.DataPlanner;
import io.aloha.engine.command.Command.Keys;
import io.aloha.engine.functor.Functors;
import io.aloha.engine.functor.Result;
import io.aloha.engine.store.Slice;
import io.aloha.engine.transaction.Operations;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;

/** The commands on keys of any type. */
final class KeyCommands {
  static final List<Command> ALL =
      List.of(
          write("del", -2, Keys.ALL, eachKey(Functors::delete, Replies::sum)),
          write("unlink", -2, Keys.ALL, eachKey(Functors::delete, Replies::sum)),
          read("exists", -2, Keys.ALL, eachKey(Functors::exists, Replies::sum)),
          read("touch", -2, Keys.ALL, eachKey(Functors::exists, Replies::sum)),
          read("type", 2, Keys.FIRST, KeyCommands::type),
          read("dbsize", 1, Keys.NONE, KeyCommands::size),
          write("flushall", -1, Keys.NONE, KeyCommands::flush).forAdmin(),
          write("flushdb", -1, Keys.NONE, KeyCommands::flush).forAdmin());

  private KeyCommands() {}

  /** Plans one operation for each argument. */
  static DataPlanner eachKey(BiConsumer<Operations, Slice> functor, IntFunction<Reply> reply) {
    return (request, to) -> {
      for (int i = 1; i < request.count(); i++) {
        functor.accept(to, request.key(i));
      }
      return reply.apply(request.count() - 1);
    };
  }

  static boolean isFlushMode(String option) {
    return option.equals("sync") || option.equals("async");
  }

  private static Reply type(Request request, Operations to) {
    Functors.exists(to, request.key(1));
    return (results, out) -> out.simple(Result.integer(results.next()) == 0 ? "none" : "string");
  }

  private static Reply size(Request request, Operations to) {
    Functors.count(to);
    return (results, out) -> out.integer(Replies.sum(results, results.partitions()));
  }

  private static Reply flush(Request request, Operations to) {
    if (request.count() > 2 || (request.count() == 2 && !isFlushMode(request.option(1)))) {
      throw CommandException.syntax();
    }
    Functors.flush(to);
    return Replies.OK;
  }
}
