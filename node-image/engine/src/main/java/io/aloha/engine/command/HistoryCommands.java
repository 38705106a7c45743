package io.aloha.engine.command;

import static io.aloha.engine.command.Command.keyless;
import static io.aloha.engine.command.Command.read;

import io.aloha.engine.command.Command.Keys;
import io.aloha.engine.command.Command.Kind;
import io.aloha.engine.compute.SystemFunctors;
import io.aloha.engine.compute.SystemFunctors.Moment;
import io.aloha.engine.functor.Decimal;
import io.aloha.engine.functor.Functors;
import io.aloha.engine.functor.Result;
import io.aloha.engine.transaction.Operations;
import io.aloha.engine.transaction.ResultList;
import io.aloha.engine.transaction.Transaction;
import io.aloha.engine.wire.Slice;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** The commands that read the past. */
final class HistoryCommands {
  static final List<Command> ALL =
      List.of(
          new Command("aloha.version", 1, Kind.READ, Keys.NONE, HistoryCommands::version),
          read("aloha.mgetat", -3, Keys.AFTER_FIRST, HistoryCommands::getAt),
          keyless("aloha.snapshot", -1, Kind.ALONE, HistoryCommands::pin),
          keyless("aloha.release", 1, Kind.ALONE, HistoryCommands::release));

  private static final String BAD_MOMENT =
      "ERR give a version from ALOHA.VERSION, a time like 2030-01-31T12:00:00Z, or @ and milliseconds since 1970";

  private HistoryCommands() {}

  private static Reply version(Request request, Session session) {
    SystemFunctors.version(session.operations());
    return Replies.RESULT;
  }

  private static Reply getAt(Request request, Operations to) {
    Moment moment = moment(request.quoted(1));
    Operations reads = new Operations();
    int count = request.count() - 2;
    for (int i = 2; i < request.count(); i++) {
      Functors.get(reads, request.key(i));
    }
    SystemFunctors.at(to, moment, reads.take(Transaction.IGNORED));
    return (results, out) -> {
      ResultList values =
          new ResultList(
              Stream.generate(() -> Slice.rest(results.next())).limit(count).toList(),
              results.partitions());
      Replies.unavailable(values).orElse(Replies.array(count)).write(values, out);
    };
  }

  private static Moment moment(String text) {
    try {
      Moment moment =
          text.contains("T")
              ? new Moment(true, Instant.parse(text).toEpochMilli())
              : new Moment(
                  text.startsWith("@"),
                  Long.parseLong(text.substring(text.startsWith("@") ? 1 : 0)));
      if (moment.value() < 0) {
        throw new CommandException(BAD_MOMENT);
      }
      return moment;
    } catch (NumberFormatException | DateTimeException | ArithmeticException bad) {
      throw new CommandException(BAD_MOMENT);
    }
  }

  private static Reply pin(Request request, Session session) {
    Submitter submitter = session.submitter;
    if (request.count() > 2) {
      throw CommandException.syntax();
    }
    if (!submitter.watches.isEmpty()) {
      throw new CommandException(
          "ERR a snapshot is not allowed while keys are watched; send UNWATCH first");
    }
    if (request.count() == 2) {
      long version = request.integer(1);
      if (version < 0) {
        throw new CommandException(Decimal.NOT_AN_INTEGER);
      }
      submitter.pinned = new Moment(false, version);
      return Replies.integer(version);
    }
    // Should the read fail, commands pipelined behind it must get errors and not the present.
    submitter.pinned = new Moment(false, -1);
    version(request, session);
    return session.readAndWait(
        (results, out) -> {
          long version = Result.integer(results.next());
          submitter.pinned = new Moment(false, version);
          out.integer(version);
        });
  }

  private static Reply release(Request request, Session session) {
    session.submitter.pinned = null;
    return Replies.OK;
  }
}
