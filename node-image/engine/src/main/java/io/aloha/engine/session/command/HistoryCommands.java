package io.aloha.engine.session.command;

import static io.aloha.commands.definition.CommandDefinition.keyless;
import static io.aloha.commands.definition.CommandDefinition.read;

import io.aloha.cluster.wire.Slice;
import io.aloha.commands.definition.CommandDefinition;
import io.aloha.commands.definition.CommandDefinition.Keys;
import io.aloha.commands.definition.CommandDefinition.Kind;
import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.functor.Decimal;
import io.aloha.commands.functor.FunctorEncoder;
import io.aloha.commands.functor.ResultKind;
import io.aloha.commands.functor.SystemFunctors;
import io.aloha.commands.functor.SystemFunctors.Moment;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.commands.transaction.EncodedTransaction;
import io.aloha.commands.transaction.Operations;
import io.aloha.commands.transaction.ResultList;
import io.aloha.engine.session.ClientSession;
import io.aloha.engine.session.TransactionSubmitter;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** The commands that read the past. */
final class HistoryCommands {
  static final List<CommandDefinition<? super ClientSession>> ALL =
      List.of(
          new CommandDefinition<ClientSession>(
              "aloha.version", 1, Kind.READ, Keys.NONE, HistoryCommands::version),
          read("aloha.mgetat", -3, Keys.AFTER_FIRST, HistoryCommands::getAt),
          keyless("aloha.snapshot", -1, Kind.ALONE, HistoryCommands::pin),
          keyless("aloha.release", 1, Kind.ALONE, HistoryCommands::release));

  private static final String BAD_MOMENT =
      "ERR give a version from ALOHA.VERSION, a time like 2030-01-31T12:00:00Z, or @ and milliseconds since 1970";

  private HistoryCommands() {}

  private static ReplyPlan version(CommandRequest request, ClientSession session) {
    SystemFunctors.version(session.operations());
    return ReplyPlans.RESULT;
  }

  private static ReplyPlan getAt(CommandRequest request, Operations to) {
    Moment moment = moment(request.quoted(1));
    Operations reads = new Operations();
    int count = request.count() - 2;
    for (int i = 2; i < request.count(); i++) {
      FunctorEncoder.get(reads, request.key(i));
    }
    SystemFunctors.at(to, moment, reads.take(EncodedTransaction.IGNORED));
    return (results, out) -> {
      ResultList values =
          new ResultList(
              Stream.generate(() -> Slice.rest(results.next())).limit(count).toList(),
              results.partitions());
      ReplyPlans.unavailable(values).orElse(ReplyPlans.array(count)).write(values, out);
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

  private static ReplyPlan pin(CommandRequest request, ClientSession session) {
    TransactionSubmitter submitter = session.submitter();
    if (request.count() > 2) {
      throw CommandException.syntax();
    }
    if (!submitter.watches().isEmpty()) {
      throw new CommandException(
          "ERR a snapshot is not allowed while keys are watched; send UNWATCH first");
    }
    if (request.count() == 2) {
      long version = request.integer(1);
      if (version < 0) {
        throw new CommandException(Decimal.NOT_AN_INTEGER);
      }
      submitter.pin(new Moment(false, version));
      return ReplyPlans.integer(version);
    }
    // Should the read fail, commands pipelined behind it must get errors and not the present.
    submitter.pin(new Moment(false, -1));
    version(request, session);
    return session.readAndWait(
        (results, out) -> {
          long version = ResultKind.integer(results.next());
          submitter.pin(new Moment(false, version));
          out.integer(version);
        });
  }

  private static ReplyPlan release(CommandRequest request, ClientSession session) {
    session.submitter().pin(null);
    return ReplyPlans.OK;
  }
}
