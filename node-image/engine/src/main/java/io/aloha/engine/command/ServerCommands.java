package io.aloha.engine.command;

import static io.aloha.engine.command.Command.local;

import io.aloha.engine.functor.Glob;
import io.aloha.engine.membership.SlotMap;
import io.aloha.engine.store.Slice;
import io.aloha.engine.store.Store;
import io.aloha.engine.transaction.Database;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The commands about the front end and its cluster. They work while the cluster is down. */
final class ServerCommands {
  /** The Redis whose replies these are. Clients choose features by it. */
  static final String REDIS_VERSION = "7.0.0";

  static final List<Command> ALL =
      List.of(
          local("info", -1, ServerCommands::info),
          local("config|get", -3, ServerCommands::getConfig),
          CatalogCommands.help("config"),
          local("function|flush", -2, ServerCommands::flushFunctions).forAdmin(),
          CatalogCommands.help("function"),
          local("aloha.status", 1, (request, session) -> Replies.bulk(session.shared.status.get())),
          Command.keyless("aloha.recover", -2, Command.Kind.ALONE, ServerCommands::recover)
              .forAdmin());

  /** How ALOHA behaves, in the words of Redis's settings. */
  private static final List<Map.Entry<String, String>> CONFIG =
      List.of(
          Map.entry("appendfsync", "always"),
          Map.entry("appendonly", "yes"),
          Map.entry("databases", "1"),
          Map.entry("maxmemory-policy", "noeviction"),
          Map.entry("notify-keyspace-events", ""),
          Map.entry("proto-max-bulk-len", Integer.toString(Store.MAX_VALUE_BYTES)),
          Map.entry("save", ""),
          Map.entry("timeout", "0"));

  private ServerCommands() {}

  private static Reply info(Request request, Session session) {
    Sessions shared = session.shared;
    List<List<String>> sections =
        List.of(
            List.of(
                "Server",
                "redis_version:" + REDIS_VERSION,
                "server_name:aloha",
                "redis_mode:standalone"),
            List.of("Clients", "connected_clients:" + shared.open.size()),
            List.of("Persistence", "loading:0"),
            List.of(
                "Stats",
                "total_connections_received:" + shared.opened,
                "total_commands_processed:" + shared.commands),
            List.of("Replication", "role:master"),
            List.of("Cluster", "cluster_enabled:0"));
    List<String> wanted = options(request, 1);
    boolean all =
        wanted.isEmpty() || !Collections.disjoint(wanted, List.of("all", "default", "everything"));
    return Replies.verbatim(
        sections.stream()
            .filter(lines -> all || wanted.contains(lines.get(0).toLowerCase(Locale.ROOT)))
            .map(lines -> "# " + String.join("\r\n", lines) + "\r\n")
            .collect(Collectors.joining("\r\n")));
  }

  private static Reply getConfig(Request request, Session session) {
    List<Slice> patterns = options(request, 2).stream().map(Slice::of).toList();
    List<Map.Entry<String, String>> found =
        CONFIG.stream()
            .filter(
                row ->
                    patterns.stream().anyMatch(glob -> Glob.matches(glob, Slice.of(row.getKey()))))
            .toList();
    return (results, out) -> {
      out.map(found.size());
      for (Map.Entry<String, String> row : found) {
        out.bulk(row.getKey());
        out.bulk(row.getValue());
      }
    };
  }

  /** Clients cannot load functions, so there are none to remove. */
  private static Reply flushFunctions(Request request, Session session) {
    if (request.count() > 3) {
      throw new CommandException(
          "ERR unknown subcommand or wrong number of arguments for '%s'. Try FUNCTION HELP."
              .formatted(request.quoted(1)));
    }
    if (request.count() == 3 && !KeyCommands.isFlushMode(request.option(2))) {
      throw new CommandException("ERR FUNCTION FLUSH only supports SYNC|ASYNC option");
    }
    return Replies.OK;
  }

  private static Reply recover(Request request, Session session) {
    long partition = request.integer(1);
    if (partition < 0 || partition >= SlotMap.SLOTS) {
      throw new CommandException("ERR there is no partition " + partition);
    }
    boolean force = request.count() == 3 && request.option(2).equals("force");
    if (request.count() > 2 && !force) {
      throw CommandException.syntax();
    }
    Database database = session.shared.database;
    return session.await(
        (done, guard) ->
            database.forceRecovery((int) partition, force, verdict -> done.accept(of(verdict))));
  }

  private static Reply of(Database.Verdict verdict) {
    return verdict.possible()
        ? Replies.bulk(verdict.text())
        : Replies.error("ERR " + Slice.of(verdict.text()));
  }

  private static List<String> options(Request request, int first) {
    return IntStream.range(first, request.count()).mapToObj(request::option).distinct().toList();
  }
}
