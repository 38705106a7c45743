package io.aloha.engine.session.command;

import static io.aloha.commands.definition.CommandDefinition.local;

import io.aloha.commands.definition.CommandDefinition;
import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.functor.Glob;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.engine.session.ClientSession;
import io.aloha.engine.session.statistics.SlowLog;
import io.aloha.store.ByteWindow;
import io.aloha.store.Store;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** CONFIG. Only the slow log is set here, for one front end; the rest is in the resource. */
final class ConfigCommands {
  static final List<CommandDefinition<? super ClientSession>> ALL =
      List.of(
          local("config|get", -3, ConfigCommands::get),
          local("config|set", -4, ConfigCommands::set).forAdmin(),
          local("config|resetstat", 2, ConfigCommands::resetStatistics).forAdmin(),
          CatalogCommands.help("config"));

  private static final String THRESHOLD = "slowlog-log-slower-than";
  private static final String LENGTH = "slowlog-max-len";

  /** How ALOHA behaves, in the words of Redis's settings. */
  private static final Map<String, String> FIXED =
      Map.of(
          "appendfsync", "always",
          "appendonly", "yes",
          "databases", "1",
          "maxmemory-policy", "noeviction",
          "notify-keyspace-events", "",
          "proto-max-bulk-len", Integer.toString(Store.MAX_VALUE_BYTES),
          "save", "",
          "timeout", "0");

  private ConfigCommands() {}

  private static ReplyPlan get(CommandRequest request, ClientSession session) {
    List<ByteWindow> patterns =
        IntStream.range(2, request.count())
            .mapToObj(request::option)
            .distinct()
            .map(ByteWindow::of)
            .toList();
    Map<String, String> found = new TreeMap<>(FIXED);
    found.put(THRESHOLD, Long.toString(session.shared().slowLog().thresholdMicros()));
    found.put(LENGTH, Integer.toString(session.shared().slowLog().maxLength()));
    found
        .keySet()
        .removeIf(
            name -> patterns.stream().noneMatch(glob -> Glob.matches(glob, ByteWindow.of(name))));
    return (results, out) -> {
      out.map(found.size());
      found.forEach(
          (name, value) -> {
            out.bulk(name);
            out.bulk(value);
          });
    };
  }

  /** Changes all the settings named, or none. */
  private static ReplyPlan set(CommandRequest request, ClientSession session) {
    if (request.count() % 2 != 0) {
      throw CommandException.syntax();
    }
    SlowLog log = session.shared().slowLog();
    long threshold = log.thresholdMicros();
    long length = log.maxLength();
    for (int i = 2; i < request.count(); i += 2) {
      String name = request.option(i);
      switch (name) {
        case THRESHOLD -> threshold = number(request, i, -1, Long.MAX_VALUE);
        case LENGTH -> length = number(request, i, 0, SlowLog.MAX_LENGTH);
        default ->
            throw new CommandException(
                FIXED.containsKey(name)
                    ? failed(name, "can't set immutable config")
                    : "ERR Unknown option or number of arguments for CONFIG SET - '%s'"
                        .formatted(request.quoted(i)));
      }
    }
    log.setThresholdMicros(threshold);
    log.limitTo((int) length);
    return ReplyPlans.OK;
  }

  private static long number(CommandRequest request, int nameIndex, long least, long most) {
    String name = request.option(nameIndex);
    long value =
        request.integer(nameIndex + 1, failed(name, "argument couldn't be parsed into an integer"));
    if (value < least || value > most) {
      throw new CommandException(
          failed(name, "argument must be between " + least + " and " + most + " inclusive"));
    }
    return value;
  }

  private static String failed(String name, String why) {
    return "ERR CONFIG SET failed (possibly related to argument '" + name + "') - " + why;
  }

  private static ReplyPlan resetStatistics(CommandRequest request, ClientSession session) {
    session.shared().statistics().reset();
    return ReplyPlans.OK;
  }
}
