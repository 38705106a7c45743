package io.aloha.engine.command;

import static io.aloha.engine.command.Command.local;

import io.aloha.engine.membership.SlotMap;
import io.aloha.engine.store.Slice;
import io.aloha.engine.transaction.Database;
import java.util.List;

/** The commands about the front end and its cluster. They work while the cluster is down. */
final class ServerCommands {
  /** The Redis whose replies these are. Clients choose features by it. */
  static final String REDIS_VERSION = "7.0.0";

  static final List<Command> ALL =
      List.of(
          local("info", -1, InfoCommand::plan),
          local("function|flush", -2, ServerCommands::flushFunctions).forAdmin(),
          CatalogCommands.help("function"),
          local("aloha.status", 1, (request, session) -> Replies.bulk(session.shared.status.get())),
          Command.keyless("aloha.recover", -2, Command.Kind.ALONE, ServerCommands::recover)
              .forAdmin());

  private ServerCommands() {}

  /** Clients cannot load functions, so there are none to remove. */
  private static Reply flushFunctions(Request request, Session session) {
    if (request.count() > 3) {
      throw new CommandException(
          "ERR unknown subcommand or wrong number of arguments for '%s'. Try FUNCTION HELP."
              .formatted(request.quoted(1)));
    }
    if (request.count() == 3 && !KeyCommands.isFlushMode(request.option(2))) {
      throw new CommandException("ERR FUNCTION FLUSH only supports SYNC|ASYNC option");
    }
    return Replies.OK;
  }

  private static Reply recover(Request request, Session session) {
    long partition = request.integer(1);
    if (partition < 0 || partition >= SlotMap.SLOTS) {
      throw new CommandException("ERR there is no partition " + partition);
    }
    boolean force = request.count() == 3 && request.option(2).equals("force");
    if (request.count() > 2 && !force) {
      throw CommandException.syntax();
    }
    Database database = session.shared.database;
    return session.await(
        (done, guard) ->
            database.forceRecovery((int) partition, force, verdict -> done.accept(of(verdict))));
  }

  private static Reply of(Database.Verdict verdict) {
    return verdict.possible()
        ? Replies.bulk(verdict.text())
        : Replies.error("ERR " + Slice.of(verdict.text()));
  }
}
