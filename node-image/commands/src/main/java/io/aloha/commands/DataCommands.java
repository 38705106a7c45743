package io.aloha.commands;

import io.aloha.commands.definition.CommandContext;
import io.aloha.commands.definition.CommandDefinition;
import io.aloha.commands.key.ExpiryCommands;
import io.aloha.commands.key.KeyCommands;
import io.aloha.commands.key.ScanCommands;
import io.aloha.commands.key.TwoKeyCommands;
import io.aloha.commands.string.CounterCommands;
import io.aloha.commands.string.StringCommands;
import java.util.List;
import java.util.stream.Stream;

/** The commands that only read and write keys, and so need nothing of a connection. */
public final class DataCommands {
  public static final List<CommandDefinition<CommandContext>> ALL =
      Stream.of(
              StringCommands.ALL,
              CounterCommands.ALL,
              KeyCommands.ALL,
              ExpiryCommands.ALL,
              ScanCommands.ALL,
              TwoKeyCommands.ALL)
          .flatMap(List::stream)
          .toList();

  private DataCommands() {}
}
