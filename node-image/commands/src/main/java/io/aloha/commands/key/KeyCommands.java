package io.aloha.commands.key;

import static io.aloha.commands.definition.CommandDefinition.read;
import static io.aloha.commands.definition.CommandDefinition.write;

import io.aloha.commands.definition.CommandContext;
import io.aloha.commands.definition.CommandDefinition;
import io.aloha.commands.definition.CommandDefinition.DataPlanner;
import io.aloha.commands.definition.CommandDefinition.Keys;
import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.functor.FunctorEncoder;
import io.aloha.commands.functor.ResultKind;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.commands.transaction.Operations;
import io.aloha.store.ByteWindow;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;

/** The commands on keys of any type. */
public final class KeyCommands {
  public static final List<CommandDefinition<CommandContext>> ALL =
      List.of(
          write("del", -2, Keys.ALL, eachKey(FunctorEncoder::delete, ReplyPlans::sum)),
          write("unlink", -2, Keys.ALL, eachKey(FunctorEncoder::delete, ReplyPlans::sum)),
          read("exists", -2, Keys.ALL, eachKey(FunctorEncoder::exists, ReplyPlans::sum)),
          read("touch", -2, Keys.ALL, eachKey(FunctorEncoder::exists, ReplyPlans::sum)),
          read("type", 2, Keys.FIRST, KeyCommands::type),
          read("dbsize", 1, Keys.NONE, KeyCommands::size),
          write("flushall", -1, Keys.NONE, KeyCommands::flush).forAdmin(),
          write("flushdb", -1, Keys.NONE, KeyCommands::flush).forAdmin());

  private KeyCommands() {}

  /** Plans one operation for each argument. */
  public static DataPlanner eachKey(
      BiConsumer<Operations, ByteWindow> functor, IntFunction<ReplyPlan> reply) {
    return (request, to) -> {
      for (int i = 1; i < request.count(); i++) {
        functor.accept(to, request.key(i));
      }
      return reply.apply(request.count() - 1);
    };
  }

  public static boolean isFlushMode(String option) {
    return option.equals("sync") || option.equals("async");
  }

  private static ReplyPlan type(CommandRequest request, Operations to) {
    FunctorEncoder.exists(to, request.key(1));
    return (results, out) ->
        out.simple(ResultKind.integer(results.next()) == 0 ? "none" : "string");
  }

  private static ReplyPlan size(CommandRequest request, Operations to) {
    FunctorEncoder.count(to);
    return (results, out) -> out.integer(ReplyPlans.sum(results, results.partitions()));
  }

  private static ReplyPlan flush(CommandRequest request, Operations to) {
    if (request.count() > 2 || (request.count() == 2 && !isFlushMode(request.option(1)))) {
      throw CommandException.syntax();
    }
    FunctorEncoder.flush(to);
    return ReplyPlans.OK;
  }
}
