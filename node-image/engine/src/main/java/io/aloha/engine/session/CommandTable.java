package io.aloha.engine.session;

import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.store.ByteWindow;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every command, found by name without allocating. */
final class CommandTable {
  static final List<CommandDefinition> ALL =
      Stream.of(
              StringCommands.ALL,
              CounterCommands.ALL,
              KeyCommands.ALL,
              ExpiryCommands.ALL,
              ScanCommands.ALL,
              TwoKeyCommands.ALL,
              TransactionCommands.ALL,
              ProcedureCommands.ALL,
              HistoryCommands.ALL,
              BackupCommands.ALL,
              ConnectionCommands.ALL,
              ServerCommands.ALL,
              ConfigCommands.ALL,
              SlowLog.COMMANDS,
              CatalogCommands.ALL)
          .flatMap(List::stream)
          .toList();

  private static final Map<String, CommandDefinition> BY_NAME =
      ALL.stream()
          .collect(Collectors.toUnmodifiableMap(CommandDefinition::name, Function.identity()));

  private static final Set<String> CONTAINERS =
      BY_NAME.keySet().stream()
          .filter(name -> name.contains("|"))
          .map(name -> name.substring(0, name.indexOf('|')))
          .collect(Collectors.toUnmodifiableSet());

  private static final int BUCKETS = 512;
  private static final int LONGEST_NAME = 32;
  private static final int QUOTED_BYTES = 128;
  private static final CommandDefinition[] PLAIN = new CommandDefinition[BUCKETS];

  static {
    for (CommandDefinition command : ALL) {
      if (!command.name().contains("|") && !CONTAINERS.contains(command.name())) {
        int bucket = bucket(ByteWindow.of(command.name()));
        while (PLAIN[bucket] != null) {
          bucket = (bucket + 1) % BUCKETS;
        }
        PLAIN[bucket] = command;
      }
    }
  }

  private CommandTable() {}

  static @Nullable CommandDefinition named(String name) {
    return BY_NAME.get(name);
  }

  /** The command that a request names, with its number of words checked. */
  static CommandDefinition resolve(CommandRequest request) {
    CommandDefinition command = findPlain(request);
    if (command == null) {
      command = findInContainer(request);
    }
    if (!command.accepts(request.count())) {
      throw CommandException.arity(command.name());
    }
    return command;
  }

  /** The command, unless it is unknown or has subcommands. */
  static @Nullable CommandDefinition findPlain(CommandRequest request) {
    ByteWindow name = request.value(0);
    if (name.length() > LONGEST_NAME) {
      return null;
    }
    int bucket = bucket(name);
    while (PLAIN[bucket] != null && !spells(name, PLAIN[bucket].name())) {
      bucket = (bucket + 1) % BUCKETS;
    }
    return PLAIN[bucket];
  }

  private static CommandDefinition findInContainer(CommandRequest request) {
    String name = request.option(0);
    if (!CONTAINERS.contains(name)) {
      throw new CommandException(
          UnsupportedCommands.includes(name) ? UnsupportedCommands.error(name) : unknown(request));
    }
    String fullName = request.count() == 1 ? name : name + "|" + request.option(1);
    CommandDefinition command = BY_NAME.get(fullName);
    if (command != null) {
      return command;
    }
    if (request.count() == 1) {
      throw CommandException.arity(name);
    }
    throw new CommandException(
        UnsupportedCommands.includes(fullName)
            ? UnsupportedCommands.error(fullName)
            : "ERR unknown subcommand '%s'. Try %s HELP."
                .formatted(request.quoted(1), name.toUpperCase(Locale.ROOT)));
  }

  private static String unknown(CommandRequest request) {
    StringBuilder arguments = new StringBuilder();
    for (int i = 1; i < request.count() && arguments.length() < QUOTED_BYTES; i++) {
      String word = request.quoted(i);
      int length = Math.min(word.length(), QUOTED_BYTES - arguments.length());
      arguments.append('\'').append(word, 0, length).append("' ");
    }
    return "ERR unknown command '%s', with args beginning with: %s"
        .formatted(request.quoted(0), arguments);
  }

  private static int bucket(ByteWindow name) {
    int hash = 0;
    for (int i = 0; i < name.length(); i++) {
      hash = 31 * hash + lower(name.at(i));
    }
    return hash & (BUCKETS - 1);
  }

  private static boolean spells(ByteWindow word, String name) {
    boolean same = word.length() == name.length();
    for (int i = 0; same && i < name.length(); i++) {
      same = lower(word.at(i)) == name.charAt(i);
    }
    return same;
  }

  private static int lower(byte letter) {
    return letter >= 'A' && letter <= 'Z' ? letter + ('a' - 'A') : letter;
  }
}
