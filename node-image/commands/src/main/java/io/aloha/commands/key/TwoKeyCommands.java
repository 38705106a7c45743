package io.aloha.commands.key;

import static io.aloha.commands.definition.CommandDefinition.write;

import io.aloha.commands.definition.CommandContext;
import io.aloha.commands.definition.CommandDefinition;
import io.aloha.commands.definition.CommandDefinition.Keys;
import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.joint.JointEncoder;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.commands.transaction.Operations;
import java.util.List;

/** The commands whose effect on one key depends on another, which may be on another partition. */
public final class TwoKeyCommands {
  public static final List<CommandDefinition<CommandContext>> ALL =
      List.of(
          write("rename", 3, Keys.TWO, (request, to) -> rename(request, to, false)),
          write("renamenx", 3, Keys.TWO, (request, to) -> rename(request, to, true)),
          write("copy", -3, Keys.TWO, TwoKeyCommands::copy));

  private TwoKeyCommands() {}

  private static ReplyPlan rename(CommandRequest request, Operations to, boolean onlyIfNew) {
    JointEncoder.rename(to, request.word(1), request.word(2), onlyIfNew);
    return ReplyPlans.RESULT;
  }

  private static ReplyPlan copy(CommandRequest request, Operations to) {
    boolean replace = false;
    int next = 3;
    while (next < request.count()) {
      String option = request.option(next++);
      if (option.equals("replace")) {
        replace = true;
      } else if (!option.equals("db") || next == request.count()) {
        throw CommandException.syntax();
      } else if (request.integer(next++) != 0) {
        throw new CommandException("ERR DB index is out of range");
      }
    }
    if (request.word(1).equals(request.word(2))) {
      throw new CommandException("ERR source and destination objects are the same");
    }
    JointEncoder.copy(to, request.word(1), request.word(2), replace);
    return ReplyPlans.RESULT;
  }
}
