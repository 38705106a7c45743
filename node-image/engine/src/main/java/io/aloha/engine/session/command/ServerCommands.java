package io.aloha.engine.session.command;

import static io.aloha.commands.definition.CommandDefinition.local;

import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.SlotMap;
import io.aloha.commands.definition.CommandDefinition;
import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.key.KeyCommands;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.commands.transaction.Database;
import io.aloha.engine.session.ClientSession;
import io.aloha.store.ByteWindow;
import java.util.List;

/** The commands about the front end and its cluster. They work while the cluster is down. */
final class ServerCommands {
  /** The Redis whose replies these are. Clients choose features by it. */
  static final String REDIS_VERSION = "7.0.0";

  static final List<CommandDefinition<? super ClientSession>> ALL =
      List.of(
          local("info", -1, InfoCommand::plan),
          local("function|flush", -2, ServerCommands::flushFunctions).forAdmin(),
          CatalogCommands.help("function"),
          local(
              "aloha.status", 1, (request, session) -> ReplyPlans.bulk(session.shared().status())),
          CommandDefinition.keyless(
                  "aloha.recover", -2, CommandDefinition.Kind.ALONE, ServerCommands::recover)
              .forAdmin(),
          CommandDefinition.keyless(
                  "aloha.keep", -2, CommandDefinition.Kind.ALONE, ServerCommands::keep)
              .forAdmin()
              .fromLevel(Levels.DIGESTS));

  private ServerCommands() {}

  /** Clients cannot load functions, so there are none to remove. */
  private static ReplyPlan flushFunctions(CommandRequest request, ClientSession session) {
    if (request.count() > 3) {
      throw new CommandException(
          "ERR unknown subcommand or wrong number of arguments for '%s'. Try FUNCTION HELP."
              .formatted(request.quoted(1)));
    }
    if (request.count() == 3 && !KeyCommands.isFlushMode(request.option(2))) {
      throw new CommandException("ERR FUNCTION FLUSH only supports SYNC|ASYNC option");
    }
    return ReplyPlans.OK;
  }

  private static ReplyPlan recover(CommandRequest request, ClientSession session) {
    long partition = request.integer(1);
    if (partition < 0 || partition >= SlotMap.SLOTS) {
      throw new CommandException("ERR there is no partition " + partition);
    }
    boolean force = isForced(request);
    Database database = session.shared().database();
    return session.await(
        (done, guard) ->
            database.forceRecovery((int) partition, force, verdict -> done.accept(of(verdict))));
  }

  private static ReplyPlan keep(CommandRequest request, ClientSession session) {
    String node = request.quoted(1);
    boolean force = isForced(request);
    Database database = session.shared().database();
    return session.await(
        (done, guard) -> database.keepReplica(node, force, verdict -> done.accept(of(verdict))));
  }

  /** Reads the {@code FORCE} that may follow a command's one argument. */
  private static boolean isForced(CommandRequest request) {
    boolean force = request.count() == 3 && request.option(2).equals("force");
    if (request.count() > 2 && !force) {
      throw CommandException.syntax();
    }
    return force;
  }

  private static ReplyPlan of(Database.Verdict verdict) {
    return verdict.possible()
        ? ReplyPlans.bulk(verdict.text())
        : ReplyPlans.error("ERR " + ByteWindow.of(verdict.text()));
  }
}
