package io.aloha.engine.session.command;

import static io.aloha.commands.definition.CommandDefinition.local;

import io.aloha.commands.definition.CommandDefinition;
import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.engine.session.ClientSession;
import io.aloha.engine.session.statistics.SlowLog;
import java.util.List;

/** The commands that read and clear this front end's {@link SlowLog}. */
final class SlowLogCommands {
  static final List<CommandDefinition<? super ClientSession>> ALL =
      List.of(
          local("slowlog|get", -2, SlowLogCommands::get).forAdmin(),
          local(
              "slowlog|len",
              2,
              (request, session) -> ReplyPlans.integer(session.shared().slowLog().size())),
          local("slowlog|reset", 2, SlowLogCommands::reset).forAdmin(),
          CatalogCommands.help("slowlog"));

  private static final int DEFAULT_COUNT = 10;

  private SlowLogCommands() {}

  private static ReplyPlan get(CommandRequest request, ClientSession session) {
    if (request.count() > 3) {
      throw new CommandException(
          "ERR unknown subcommand or wrong number of arguments for '%s'. Try SLOWLOG HELP."
              .formatted(request.quoted(1)));
    }
    String badCount = "ERR count should be greater than or equal to -1";
    long count = request.count() == 2 ? DEFAULT_COUNT : request.integer(2, badCount);
    if (count < -1) {
      throw new CommandException(badCount);
    }
    return session.shared().slowLog().newest(count == -1 ? SlowLog.MAX_LENGTH : count);
  }

  private static ReplyPlan reset(CommandRequest request, ClientSession session) {
    session.shared().slowLog().clear();
    return ReplyPlans.OK;
  }
}
