package io.aloha.engine.session;

import static io.aloha.engine.session.CommandDefinition.write;

import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.joint.JointEncoder;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.commands.transaction.Operations;
import io.aloha.engine.session.CommandDefinition.Keys;
import io.aloha.procedure.Bytes;
import java.util.ArrayList;
import java.util.List;

/** The commands whose effect on one key depends on another, which may be on another partition. */
final class TwoKeyCommands {
  static final List<CommandDefinition> ALL =
      List.of(
          write("rename", 3, Keys.TWO, (request, to) -> rename(request, to, false)),
          write("renamenx", 3, Keys.TWO, (request, to) -> rename(request, to, true)),
          write("copy", -3, Keys.TWO, TwoKeyCommands::copy),
          write("msetnx", -3, Keys.PAIRS, TwoKeyCommands::setAllIfNone));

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

  private static ReplyPlan setAllIfNone(CommandRequest request, Operations to) {
    if (request.count() % 2 == 0) {
      throw CommandException.arity("msetnx");
    }
    List<Bytes> keys = new ArrayList<>();
    List<Bytes> values = new ArrayList<>();
    for (int i = 1; i < request.count(); i += 2) {
      keys.add(request.word(i));
      values.add(request.word(i + 1));
    }
    JointEncoder.setAllIfNone(to, keys, values);
    return ReplyPlans.RESULT;
  }
}
