package io.aloha.engine.command;

import static io.aloha.engine.command.Command.read;
import static io.aloha.engine.command.Command.write;
import static io.aloha.engine.command.KeyCommands.eachKey;

import io.aloha.engine.command.Command.Keys;
import io.aloha.engine.functor.Conditions;
import io.aloha.engine.functor.Expiry;
import io.aloha.engine.functor.Functors;
import io.aloha.engine.functor.Result;
import io.aloha.engine.transaction.Operations;
import java.util.List;

/** The commands that treat a value as bytes. */
final class StringCommands {
  static final List<Command> ALL =
      List.of(
          read("get", 2, Keys.FIRST, eachKey(Functors::get, one -> Replies.RESULT)),
          read("mget", -2, Keys.ALL, eachKey(Functors::get, Replies::array)),
          read("strlen", 2, Keys.FIRST, eachKey(Functors::length, one -> Replies.RESULT)),
          read("getrange", 4, Keys.FIRST, StringCommands::getRange),
          read("substr", 4, Keys.FIRST, StringCommands::getRange),
          read("lcs", -3, Keys.TWO, Lcs::plan),
          write("set", -3, Keys.FIRST, StringCommands::set),
          write("mset", -3, Keys.PAIRS, StringCommands::setPairs),
          write("setnx", 3, Keys.FIRST, StringCommands::setIfAbsent),
          setExpiring("setex", ExpiryUnit.EX),
          setExpiring("psetex", ExpiryUnit.PX),
          write("getset", 3, Keys.FIRST, StringCommands::getAndSet),
          write("getdel", 2, Keys.FIRST, eachKey(Functors::getAndDelete, one -> Replies.RESULT)),
          write("getex", -2, Keys.FIRST, StringCommands::getAndExpire),
          write("append", 3, Keys.FIRST, StringCommands::append),
          write("setrange", 4, Keys.FIRST, StringCommands::setRange));

  private StringCommands() {}

  private static Reply getRange(Request request, Operations to) {
    Functors.getRange(to, request.key(1), request.integer(2), request.integer(3));
    return Replies.RESULT;
  }

  private static Reply set(Request request, Operations to) {
    if (request.count() == 3) {
      return setPairs(request, to);
    }
    WriteOptions options = WriteOptions.ofSet(request);
    Expiry expiry = options.expiry(Expiry.NEVER, "set");
    Functors.set(
        to, request.key(1), request.value(2), options.conditions, options.returnOld, expiry);
    return Replies.timed("set");
  }

  private static Reply setPairs(Request request, Operations to) {
    if (request.count() % 2 == 0) {
      throw CommandException.arity("mset");
    }
    for (int i = 1; i < request.count(); i += 2) {
      Functors.set(to, request.key(i), request.value(i + 1));
    }
    return Replies.OK;
  }

  private static Reply setIfAbsent(Request request, Operations to) {
    Functors.set(to, request.key(1), request.value(2), Conditions.ABSENT, false, Expiry.NEVER);
    return (results, out) -> out.integer(Result.kindOf(results.next()) == Result.OK ? 1 : 0);
  }

  private static Command setExpiring(String name, ExpiryUnit unit) {
    return write(
        name,
        4,
        Keys.FIRST,
        (request, to) -> {
          Expiry expiry = unit.ofPositive(request.integer(2), name);
          Functors.set(to, request.key(1), request.value(3), Conditions.NONE, false, expiry);
          return Replies.timed(name);
        });
  }

  private static Reply getAndSet(Request request, Operations to) {
    Functors.set(to, request.key(1), request.value(2), Conditions.NONE, true, Expiry.NEVER);
    return Replies.RESULT;
  }

  private static Reply getAndExpire(Request request, Operations to) {
    WriteOptions options = WriteOptions.ofGetex(request);
    Expiry expiry;
    try {
      expiry = options.expiry(Expiry.UNCHANGED, "getex");
    } catch (CommandException e) {
      // Redis looks for the key before it looks at the time.
      Functors.exists(to, request.key(1));
      return (results, out) -> {
        if (Result.integer(results.next()) == 0) {
          out.nil();
        } else {
          out.error(e.error());
        }
      };
    }
    Functors.getAndExpire(to, request.key(1), expiry);
    return Replies.timed("getex");
  }

  private static Reply append(Request request, Operations to) {
    Functors.append(to, request.key(1), request.value(2));
    return Replies.RESULT;
  }

  private static Reply setRange(Request request, Operations to) {
    long offset = request.integer(2);
    if (offset < 0) {
      throw new CommandException("ERR offset is out of range");
    }
    Functors.setRange(to, request.key(1), offset, request.value(3));
    return Replies.RESULT;
  }
}
