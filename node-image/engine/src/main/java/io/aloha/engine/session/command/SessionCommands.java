package io.aloha.engine.session.command;

import io.aloha.commands.CommandTable;
import io.aloha.commands.DataCommands;
import io.aloha.commands.definition.CommandDefinition;
import io.aloha.engine.session.ClientSession;
import java.util.List;
import java.util.stream.Stream;

/** Joins the commands of this package with the data commands into the table of a front end. */
public final class SessionCommands {
  public static final CommandTable<ClientSession> TABLE =
      new CommandTable<>(
          Stream.of(
                  DataCommands.ALL,
                  TransactionCommands.ALL,
                  ProcedureCommands.ALL,
                  HistoryCommands.ALL,
                  BackupCommands.ALL,
                  ConnectionCommands.ALL,
                  ServerCommands.ALL,
                  ConfigCommands.ALL,
                  SlowLogCommands.ALL,
                  CatalogCommands.ALL)
              .<CommandDefinition<? super ClientSession>>flatMap(List::stream)
              .toList());

  private SessionCommands() {}
}
