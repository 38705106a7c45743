package io.aloha.engine.session.command;

import static io.aloha.commands.definition.CommandDefinition.keyless;
import static io.aloha.commands.definition.CommandDefinition.local;

import io.aloha.commands.definition.CommandDefinition;
import io.aloha.commands.definition.CommandDefinition.Keys;
import io.aloha.commands.definition.CommandDefinition.Kind;
import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.commands.transaction.Results;
import io.aloha.engine.session.ClientSession;
import java.util.List;
import java.util.function.Consumer;

/** The commands that set the terms of a connection's next transactions. */
final class TransactionCommands {
  static final List<CommandDefinition<? super ClientSession>> ALL =
      List.of(
          new CommandDefinition<ClientSession>(
              "watch", -2, Kind.CONTROL, Keys.ALL, TransactionCommands::watch),
          local("unwatch", 1, TransactionCommands::unwatch),
          keyless("aloha.once", -2, Kind.ALONE, TransactionCommands::once),
          keyless("aloha.ack", 2, Kind.ALONE, TransactionCommands::acknowledge));

  private static final int MAX_TOKEN_BYTES = 256;
  private static final long DEFAULT_TOKEN_MILLIS = 60_000;
  private static final long MAX_TOKEN_MILLIS = 24 * 3_600_000;

  private TransactionCommands() {}

  private static ReplyPlan watch(CommandRequest request, ClientSession session) {
    if (session.isInBlock()) {
      throw new CommandException("ERR WATCH inside MULTI is not allowed");
    }
    if (session.submitter().pinned() != null) {
      throw new CommandException(
          "ERR WATCH is not allowed in a snapshot; send ALOHA.RELEASE first");
    }
    Consumer<Results> versions =
        session
            .submitter()
            .watches()
            .watch(request.words(1, request.count()), session.operations());
    return session.readAndWait(
        (results, out) -> {
          versions.accept(results);
          out.simple("OK");
        });
  }

  private static ReplyPlan unwatch(CommandRequest request, ClientSession session) {
    session.submitter().watches().take();
    return ReplyPlans.OK;
  }

  private static ReplyPlan once(CommandRequest request, ClientSession session) {
    if (request.length(1) == 0 || request.length(1) > MAX_TOKEN_BYTES) {
      throw new CommandException("ERR a token has 1 to 256 bytes");
    }
    session.runNextOnce(
        request.word(1), request.count() == 2 ? DEFAULT_TOKEN_MILLIS : tokenMillis(request));
    return ReplyPlans.OK;
  }

  private static long tokenMillis(CommandRequest request) {
    if (request.count() != 4 || !List.of("ex", "px").contains(request.option(2))) {
      throw CommandException.syntax();
    }
    long unit = request.option(2).equals("ex") ? 1_000 : 1;
    long amount = request.integer(3);
    if (amount <= 0 || amount > MAX_TOKEN_MILLIS / unit) {
      throw new CommandException(
          "ERR a token is remembered for between 1 millisecond and 24 hours");
    }
    return amount * unit;
  }

  private static ReplyPlan acknowledge(CommandRequest request, ClientSession session) {
    if (!List.of("installed", "committed").contains(request.option(1))) {
      throw new CommandException("ERR ALOHA.ACK takes INSTALLED or COMMITTED");
    }
    session.submitter().setAcksEarly(request.option(1).equals("installed"));
    return ReplyPlans.OK;
  }
}
