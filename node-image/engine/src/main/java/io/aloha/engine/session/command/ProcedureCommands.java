package io.aloha.engine.session.command;

import static io.aloha.commands.definition.CommandDefinition.local;

import io.aloha.commands.definition.CommandDefinition;
import io.aloha.commands.definition.CommandDefinition.Keys;
import io.aloha.commands.definition.CommandDefinition.Kind;
import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.definition.RequestLimits;
import io.aloha.commands.procedure.ProcedureBundle;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.engine.session.ClientSession;
import java.util.List;

/** The commands that call procedures. */
final class ProcedureCommands {
  static final List<CommandDefinition<? super ClientSession>> ALL =
      List.of(
          new CommandDefinition<ClientSession>(
              "fcall",
              -3,
              Kind.WRITE,
              Keys.NONE,
              (request, session) -> call(request, session, false)),
          new CommandDefinition<ClientSession>(
              "fcall_ro",
              -3,
              Kind.READ,
              Keys.NONE,
              (request, session) -> call(request, session, true)),
          local("aloha.procedures", 1, ProcedureCommands::list));

  private ProcedureCommands() {}

  private static ReplyPlan call(CommandRequest request, ClientSession session, boolean readOnly) {
    String name = request.word(1).toString();
    ProcedureBundle bundle = session.shared().bundle().holderOf(name);
    if (bundle == null) {
      throw new CommandException("ERR Function not found");
    }
    int end = 3 + keyCount(request);
    ProcedureCall call =
        new ProcedureCall(
            session, bundle, name, request.words(3, end), request.words(end, request.count()));
    if (readOnly && call.writes()) {
      throw new CommandException(
          "ERR Can not execute a script with write flag using *_ro command.");
    }
    return call.plan();
  }

  private static int keyCount(CommandRequest request) {
    long count = request.integer(2, "ERR Bad number of keys provided");
    if (count > request.count() - 3) {
      throw new CommandException("ERR Number of keys can't be greater than number of args");
    }
    if (count < 0) {
      throw new CommandException("ERR Number of keys can't be negative");
    }
    if (count == 0) {
      throw new CommandException(
          "ERR a procedure needs at least one key, which decides where it runs");
    }
    RequestLimits.checkTransaction(count, 0);
    for (int i = 0; i < count; i++) {
      RequestLimits.checkKey(request.length(3 + i));
    }
    return (int) count;
  }

  private static ReplyPlan list(CommandRequest request, ClientSession session) {
    List<String> names = session.shared().bundle().names();
    return (results, out) -> {
      out.array(names.size());
      names.forEach(out::bulk);
    };
  }
}
