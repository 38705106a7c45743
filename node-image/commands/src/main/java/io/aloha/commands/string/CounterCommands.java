package io.aloha.commands.string;

import static io.aloha.commands.definition.CommandDefinition.write;

import io.aloha.commands.definition.CommandContext;
import io.aloha.commands.definition.CommandDefinition;
import io.aloha.commands.definition.CommandDefinition.Keys;
import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.functor.FunctorEncoder;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.commands.transaction.Operations;
import java.util.List;
import java.util.function.BiConsumer;

/** The commands that treat a value as a number. */
public final class CounterCommands {
  public static final List<CommandDefinition<CommandContext>> ALL =
      List.of(
          counter("incr", 2, (in, to) -> FunctorEncoder.add(to, in.key(1), 1)),
          counter("decr", 2, (in, to) -> FunctorEncoder.add(to, in.key(1), -1)),
          counter("incrby", 3, (in, to) -> FunctorEncoder.add(to, in.key(1), in.integer(2))),
          counter(
              "decrby", 3, (in, to) -> FunctorEncoder.add(to, in.key(1), negate(in.integer(2)))),
          counter(
              "incrbyfloat", 3, (in, to) -> FunctorEncoder.addFloat(to, in.key(1), in.value(2))),
          counter("aloha.max", 3, (in, to) -> FunctorEncoder.max(to, in.key(1), in.integer(2))),
          counter("aloha.min", 3, (in, to) -> FunctorEncoder.min(to, in.key(1), in.integer(2))));

  private CounterCommands() {}

  private static CommandDefinition<CommandContext> counter(
      String name, int arity, BiConsumer<CommandRequest, Operations> functor) {
    return write(
        name,
        arity,
        Keys.FIRST,
        (request, to) -> {
          functor.accept(request, to);
          return ReplyPlans.RESULT;
        });
  }

  private static long negate(long amount) {
    if (amount == Long.MIN_VALUE) {
      throw new CommandException("ERR decrement would overflow");
    }
    return -amount;
  }
}
