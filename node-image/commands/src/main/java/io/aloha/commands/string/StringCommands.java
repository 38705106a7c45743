package io.aloha.commands.string;

import static io.aloha.commands.definition.CommandDefinition.read;
import static io.aloha.commands.definition.CommandDefinition.write;
import static io.aloha.commands.key.KeyCommands.eachKey;

import io.aloha.commands.definition.CommandContext;
import io.aloha.commands.definition.CommandDefinition;
import io.aloha.commands.definition.CommandDefinition.Keys;
import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.functor.Expiry;
import io.aloha.commands.functor.FunctorEncoder;
import io.aloha.commands.functor.ResultKind;
import io.aloha.commands.functor.WriteConditions;
import io.aloha.commands.joint.JointEncoder;
import io.aloha.commands.key.ExpiryCommands;
import io.aloha.commands.key.ExpiryUnit;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.commands.transaction.Operations;
import io.aloha.procedure.Bytes;
import java.util.ArrayList;
import java.util.List;

/** The commands that treat a value as bytes. */
public final class StringCommands {
  public static final List<CommandDefinition<CommandContext>> ALL =
      List.of(
          read("get", 2, Keys.FIRST, eachKey(FunctorEncoder::get, one -> ReplyPlans.RESULT)),
          read("mget", -2, Keys.ALL, eachKey(FunctorEncoder::get, ReplyPlans::array)),
          read("strlen", 2, Keys.FIRST, eachKey(FunctorEncoder::length, one -> ReplyPlans.RESULT)),
          read("getrange", 4, Keys.FIRST, StringCommands::getRange),
          read("substr", 4, Keys.FIRST, StringCommands::getRange),
          read("lcs", -3, Keys.TWO, LcsCommand::plan),
          write("set", -3, Keys.FIRST, StringCommands::set),
          write("mset", -3, Keys.PAIRS, StringCommands::setPairs),
          write("msetnx", -3, Keys.PAIRS, StringCommands::setAllIfNone),
          write("setnx", 3, Keys.FIRST, StringCommands::setIfAbsent),
          setExpiring("setex", ExpiryUnit.EX),
          setExpiring("psetex", ExpiryUnit.PX),
          write("getset", 3, Keys.FIRST, StringCommands::getAndSet),
          write(
              "getdel",
              2,
              Keys.FIRST,
              eachKey(FunctorEncoder::getAndDelete, one -> ReplyPlans.RESULT)),
          write("getex", -2, Keys.FIRST, StringCommands::getAndExpire),
          write("append", 3, Keys.FIRST, StringCommands::append),
          write("setrange", 4, Keys.FIRST, StringCommands::setRange));

  private StringCommands() {}

  private static ReplyPlan getRange(CommandRequest request, Operations to) {
    FunctorEncoder.getRange(to, request.key(1), request.integer(2), request.integer(3));
    return ReplyPlans.RESULT;
  }

  private static ReplyPlan set(CommandRequest request, Operations to) {
    if (request.count() == 3) {
      return setPairs(request, to);
    }
    SetOptions options = SetOptions.ofSet(request);
    Expiry expiry = options.expiry(Expiry.NEVER, "set");
    FunctorEncoder.set(
        to, request.key(1), request.value(2), options.conditions, options.returnOld, expiry);
    return ExpiryCommands.expiryReply("set");
  }

  private static ReplyPlan setPairs(CommandRequest request, Operations to) {
    if (request.count() % 2 == 0) {
      throw CommandException.arity("mset");
    }
    for (int i = 1; i < request.count(); i += 2) {
      FunctorEncoder.set(to, request.key(i), request.value(i + 1));
    }
    return ReplyPlans.OK;
  }

  private static ReplyPlan setIfAbsent(CommandRequest request, Operations to) {
    FunctorEncoder.set(
        to, request.key(1), request.value(2), WriteConditions.ABSENT, false, Expiry.NEVER);
    return (results, out) ->
        out.integer(ResultKind.kindOf(results.next()) == ResultKind.OK ? 1 : 0);
  }

  private static CommandDefinition<CommandContext> setExpiring(String name, ExpiryUnit unit) {
    return write(
        name,
        4,
        Keys.FIRST,
        (request, to) -> {
          Expiry expiry = unit.ofPositive(request.integer(2), name);
          FunctorEncoder.set(
              to, request.key(1), request.value(3), WriteConditions.NONE, false, expiry);
          return ExpiryCommands.expiryReply(name);
        });
  }

  private static ReplyPlan getAndSet(CommandRequest request, Operations to) {
    FunctorEncoder.set(
        to, request.key(1), request.value(2), WriteConditions.NONE, true, Expiry.NEVER);
    return ReplyPlans.RESULT;
  }

  private static ReplyPlan getAndExpire(CommandRequest request, Operations to) {
    SetOptions options = SetOptions.ofGetex(request);
    Expiry expiry;
    try {
      expiry = options.expiry(Expiry.UNCHANGED, "getex");
    } catch (CommandException e) {
      // Redis looks for the key before it looks at the time.
      FunctorEncoder.exists(to, request.key(1));
      return (results, out) -> {
        if (ResultKind.integer(results.next()) == 0) {
          out.nil();
        } else {
          out.error(e.error());
        }
      };
    }
    FunctorEncoder.getAndExpire(to, request.key(1), expiry);
    return ExpiryCommands.expiryReply("getex");
  }

  private static ReplyPlan append(CommandRequest request, Operations to) {
    FunctorEncoder.append(to, request.key(1), request.value(2));
    return ReplyPlans.RESULT;
  }

  private static ReplyPlan setRange(CommandRequest request, Operations to) {
    long offset = request.integer(2);
    if (offset < 0) {
      throw new CommandException("ERR offset is out of range");
    }
    FunctorEncoder.setRange(to, request.key(1), offset, request.value(3));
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
