package io.aloha.engine.command;

import static io.aloha.engine.command.Command.read;
import static io.aloha.engine.command.Command.write;
import static io.aloha.engine.functor.Conditions.ABSENT;
import static io.aloha.engine.functor.Conditions.LATER;
import static io.aloha.engine.functor.Conditions.NONE;
import static io.aloha.engine.functor.Conditions.PRESENT;
import static io.aloha.engine.functor.Conditions.SOONER;

import io.aloha.engine.command.Command.Keys;
import io.aloha.engine.functor.Expiry;
import io.aloha.engine.functor.Functors;
import io.aloha.engine.functor.Result;
import io.aloha.engine.transaction.Operations;
import java.util.List;

/** The commands that read or change when a key expires. */
final class ExpiryCommands {
  static final List<Command> ALL =
      List.of(
          setter("expire", ExpiryUnit.EX),
          setter("pexpire", ExpiryUnit.PX),
          setter("expireat", ExpiryUnit.EXAT),
          setter("pexpireat", ExpiryUnit.PXAT),
          getter("ttl", ExpiryUnit.EX),
          getter("pttl", ExpiryUnit.PX),
          getter("expiretime", ExpiryUnit.EXAT),
          getter("pexpiretime", ExpiryUnit.PXAT),
          write("persist", 2, Keys.FIRST, ExpiryCommands::persist));

  private ExpiryCommands() {}

  private static Command setter(String name, ExpiryUnit unit) {
    return write(
        name,
        -3,
        Keys.FIRST,
        (request, to) -> {
          int conditions = conditions(request);
          Functors.expire(to, request.key(1), conditions, unit.of(request.integer(2), name));
          return Replies.timed(name);
        });
  }

  private static Command getter(String name, ExpiryUnit unit) {
    return read(
        name,
        2,
        Keys.FIRST,
        (request, to) -> {
          Functors.getExpiry(to, request.key(1), unit.isRelative());
          return (results, out) -> {
            long millis = Result.integer(results.next());
            out.integer(millis < 0 ? millis : unit.round(millis));
          };
        });
  }

  private static Reply persist(Request request, Operations to) {
    Functors.expire(to, request.key(1), PRESENT, Expiry.NEVER);
    return Replies.RESULT;
  }

  private static int conditions(Request request) {
    int conditions = NONE;
    for (int i = 3; i < request.count(); i++) {
      conditions |=
          switch (request.option(i)) {
            case "nx" -> ABSENT;
            case "xx" -> PRESENT;
            case "gt" -> LATER;
            case "lt" -> SOONER;
            default -> throw new CommandException("ERR Unsupported option " + request.quoted(i));
          };
    }
    if ((conditions & ABSENT) != 0 && conditions != ABSENT) {
      throw new CommandException(
          "ERR NX and XX, GT or LT options at the same time are not compatible");
    }
    if ((conditions & LATER) != 0 && (conditions & SOONER) != 0) {
      throw new CommandException("ERR GT and LT options at the same time are not compatible");
    }
    return conditions;
  }
}
