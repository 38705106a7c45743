package io.aloha.commands;

import io.aloha.commands.definition.CommandDefinition;
import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.store.ByteWindow;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds a command by its name, without allocating unless it is a subcommand.
 *
 * @param <C> the session that the commands' planners are given
 */
public final class CommandTable<C> {
  private static final int BUCKETS = 512;
  private static final int LONGEST_NAME = 32;
  private static final int QUOTED_BYTES = 128;

  private final List<CommandDefinition<? super C>> all;
  private final Map<String, CommandDefinition<? super C>> byName;

  /** The names of the commands that have subcommands. */
  private final Set<String> containers;

  /** The other commands, hashed with linear probing. A search ends at an empty bucket. */
  private final ArrayList<@Nullable CommandDefinition<? super C>> plain =
      new ArrayList<>(Collections.nCopies(BUCKETS, null));

  public CommandTable(List<CommandDefinition<? super C>> commands) {
    if (commands.size() >= BUCKETS) {
      throw new IllegalArgumentException(
          "the table has room for fewer than " + BUCKETS + " commands");
    }
    all = List.copyOf(commands);
    byName =
        all.stream()
            .collect(Collectors.toUnmodifiableMap(CommandDefinition::name, Function.identity()));
    containers =
        byName.keySet().stream()
            .filter(name -> name.contains("|"))
            .map(name -> name.substring(0, name.indexOf('|')))
            .collect(Collectors.toUnmodifiableSet());
    for (CommandDefinition<? super C> command : all) {
      if (!command.name().contains("|") && !containers.contains(command.name())) {
        int bucket = bucket(ByteWindow.of(command.name()));
        while (plain.get(bucket) != null) {
          bucket = (bucket + 1) % BUCKETS;
        }
        plain.set(bucket, command);
      }
    }
  }

  public List<CommandDefinition<? super C>> all() {
    return all;
  }

  public @Nullable CommandDefinition<? super C> named(String name) {
    return byName.get(name);
  }

  /** The command that a request names, with its number of words checked. */
  public CommandDefinition<? super C> resolve(CommandRequest request) {
    CommandDefinition<? super C> command = findPlain(request);
    if (command == null) {
      command = findInContainer(request);
    }
    if (!command.accepts(request.count())) {
      throw CommandException.arity(command.name());
    }
    return command;
  }

  /** The command, unless it is unknown or has subcommands. */
  public @Nullable CommandDefinition<? super C> findPlain(CommandRequest request) {
    ByteWindow name = request.value(0);
    if (name.length() > LONGEST_NAME) {
      return null;
    }
    int bucket = bucket(name);
    CommandDefinition<? super C> found = plain.get(bucket);
    while (found != null && !spells(name, found.name())) {
      bucket = (bucket + 1) % BUCKETS;
      found = plain.get(bucket);
    }
    return found;
  }

  private CommandDefinition<? super C> findInContainer(CommandRequest request) {
    String name = request.option(0);
    if (!containers.contains(name)) {
      throw new CommandException(
          UnsupportedCommands.includes(name) ? UnsupportedCommands.error(name) : unknown(request));
    }
    String fullName = request.count() == 1 ? name : name + "|" + request.option(1);
    CommandDefinition<? super C> command = byName.get(fullName);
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
