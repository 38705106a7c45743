package io.aloha.commands.key;

import static io.aloha.commands.definition.CommandDefinition.read;
import static io.aloha.commands.definition.CommandDefinition.write;
import static io.aloha.commands.functor.WriteConditions.ABSENT;
import static io.aloha.commands.functor.WriteConditions.LATER;
import static io.aloha.commands.functor.WriteConditions.NONE;
import static io.aloha.commands.functor.WriteConditions.PRESENT;
import static io.aloha.commands.functor.WriteConditions.SOONER;

import io.aloha.cluster.wire.Decoder;
import io.aloha.commands.definition.CommandContext;
import io.aloha.commands.definition.CommandDefinition;
import io.aloha.commands.definition.CommandDefinition.Keys;
import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.functor.Expiry;
import io.aloha.commands.functor.FunctorEncoder;
import io.aloha.commands.functor.ResultKind;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.commands.transaction.Operations;
import java.util.List;

/** The commands that read or change when a key expires. */
public final class ExpiryCommands {
  public static final List<CommandDefinition<CommandContext>> ALL =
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

  private static CommandDefinition<CommandContext> setter(String name, ExpiryUnit unit) {
    return write(
        name,
        -3,
        Keys.FIRST,
        (request, to) -> {
          int conditions = conditions(request);
          FunctorEncoder.expire(to, request.key(1), conditions, unit.of(request.integer(2), name));
          return expiryReply(name);
        });
  }

  private static CommandDefinition<CommandContext> getter(String name, ExpiryUnit unit) {
    return read(
        name,
        2,
        Keys.FIRST,
        (request, to) -> {
          FunctorEncoder.getExpiry(to, request.key(1), unit.isRelative());
          return (results, out) -> {
            long millis = ResultKind.integer(results.next());
            out.integer(millis < 0 ? millis : unit.round(millis));
          };
        });
  }

  private static ReplyPlan persist(CommandRequest request, Operations to) {
    FunctorEncoder.expire(to, request.key(1), PRESENT, Expiry.NEVER);
    return ReplyPlans.RESULT;
  }

  private static int conditions(CommandRequest request) {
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

  /** One result of an operation that carries an expiry. */
  public static ReplyPlan expiryReply(String command) {
    return (results, out) -> {
      Decoder result = results.next();
      if (ResultKind.kindOf(result) == ResultKind.BAD_EXPIRY) {
        out.error(ExpiryUnit.invalid(command));
      } else {
        ReplyPlans.write(result, out);
      }
    };
  }
}
