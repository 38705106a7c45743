package io.aloha.engine.command;

import static io.aloha.engine.command.Command.write;

import io.aloha.engine.command.Command.Keys;
import io.aloha.engine.functor.Functors;
import io.aloha.engine.transaction.Operations;
import java.util.List;
import java.util.function.BiConsumer;

/** The commands that treat a value as a number. */
final class CounterCommands {
  static final List<Command> ALL =
      List.of(
          counter("incr", 2, (in, to) -> Functors.add(to, in.key(1), 1)),
          counter("decr", 2, (in, to) -> Functors.add(to, in.key(1), -1)),
          counter("incrby", 3, (in, to) -> Functors.add(to, in.key(1), in.integer(2))),
          counter("decrby", 3, (in, to) -> Functors.add(to, in.key(1), negate(in.integer(2)))),
          counter("incrbyfloat", 3, (in, to) -> Functors.addFloat(to, in.key(1), in.value(2))),
          counter("aloha.max", 3, (in, to) -> Functors.max(to, in.key(1), in.integer(2))),
          counter("aloha.min", 3, (in, to) -> Functors.min(to, in.key(1), in.integer(2))));

  private CounterCommands() {}

  private static Command counter(String name, int arity, BiConsumer<Request, Operations> functor) {
    return write(
        name,
        arity,
        Keys.FIRST,
        (request, to) -> {
          functor.accept(request, to);
          return Replies.RESULT;
        });
  }

  private static long negate(long amount) {
    if (amount == Long.MIN_VALUE) {
      throw new CommandException("ERR decrement would overflow");
    }
    return -amount;
  }
}
