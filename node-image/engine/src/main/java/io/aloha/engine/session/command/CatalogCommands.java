package io.aloha.engine.session.command;

import static io.aloha.commands.definition.CommandDefinition.local;

import io.aloha.commands.definition.CommandDefinition;
import io.aloha.commands.definition.CommandDefinition.Keys;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.commands.reply.ReplyWriter;
import io.aloha.engine.session.ClientSession;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** COMMAND and the HELP subcommands, which describe the command table. */
final class CatalogCommands {
  static final List<CommandDefinition<? super ClientSession>> ALL =
      List.of(
          local("command", -1, (request, session) -> describe(topNames())),
          local("command|count", 2, (request, session) -> ReplyPlans.integer(topNames().size())),
          local("command|info", -2, CatalogCommands::info),
          local("command|list", 2, CatalogCommands::list),
          local("command|docs", -2, (request, session) -> (results, out) -> out.map(0)),
          help("command"));

  private CatalogCommands() {}

  static CommandDefinition<ClientSession> help(String container) {
    return local(
        container + "|help",
        2,
        (request, session) ->
            (results, out) -> {
              List<String> names = subcommands(container);
              out.array(names.size());
              names.forEach(name -> out.simple(name.replace('|', ' ').toUpperCase(Locale.ROOT)));
            });
  }

  private static ReplyPlan info(CommandRequest request, ClientSession session) {
    return describe(
        request.count() == 2
            ? topNames()
            : IntStream.range(2, request.count()).mapToObj(request::option).toList());
  }

  private static ReplyPlan list(CommandRequest request, ClientSession session) {
    return (results, out) -> {
      out.array(SessionCommands.TABLE.all().size());
      SessionCommands.TABLE.all().forEach(command -> out.bulk(command.name()));
    };
  }

  private static ReplyPlan describe(List<String> names) {
    return (results, out) -> writeAll(names, out);
  }

  private static void writeAll(List<String> names, ReplyWriter out) {
    out.array(names.size());
    names.forEach(name -> write(name, out));
  }

  private static void write(String name, ReplyWriter out) {
    CommandDefinition<?> command = SessionCommands.TABLE.named(name);
    List<String> subcommands = subcommands(name);
    if (command == null && subcommands.isEmpty()) {
      out.nil();
      return;
    }
    out.array(10);
    out.bulk(name);
    out.integer(command == null ? -2 : command.arity());
    List<String> flags = flags(command);
    out.set(flags.size());
    flags.forEach(out::simple);
    Keys keys = command == null ? Keys.NONE : command.keys();
    out.integer(keys.first);
    out.integer(keys.last);
    out.integer(keys.step);
    // Access categories, tips and key specifications.
    out.set(0);
    out.set(0);
    out.set(0);
    writeAll(subcommands, out);
  }

  private static List<String> flags(@Nullable CommandDefinition<?> command) {
    List<String> flags =
        switch (command == null ? CommandDefinition.Kind.LOCAL : command.kind()) {
          case READ -> List.of("readonly");
          case WRITE -> List.of("write");
          case LOGIN, ENDING -> List.of("no_auth");
          case ALONE -> List.of("no_multi");
          case LOCAL, CONTROL -> List.of();
        };
    return command != null && command.administrative()
        ? Stream.concat(flags.stream(), Stream.of("admin")).toList()
        : flags;
  }

  private static List<String> topNames() {
    return SessionCommands.TABLE.all().stream()
        .map(row -> row.name().split("\\|", 2)[0])
        .distinct()
        .toList();
  }

  private static List<String> subcommands(String container) {
    String prefix = container + "|";
    return SessionCommands.TABLE.all().stream()
        .map(CommandDefinition::name)
        .filter(n -> n.startsWith(prefix))
        .toList();
  }
}
