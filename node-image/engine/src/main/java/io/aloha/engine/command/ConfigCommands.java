package io.aloha.engine.command;

import static io.aloha.engine.command.Command.local;

import io.aloha.engine.functor.Glob;
import io.aloha.engine.store.Slice;
import io.aloha.engine.store.Store;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** CONFIG. Only the slow log is set here, for one front end; the rest is in the resource. */
final class ConfigCommands {
  static final List<Command> ALL =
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

  private static Reply get(Request request, Session session) {
    List<Slice> patterns =
        IntStream.range(2, request.count())
            .mapToObj(request::option)
            .distinct()
            .map(Slice::of)
            .toList();
    Map<String, String> found = new TreeMap<>(FIXED);
    found.put(THRESHOLD, Long.toString(session.shared.slowLog.thresholdMicros));
    found.put(LENGTH, Integer.toString(session.shared.slowLog.maxLength()));
    found
        .keySet()
        .removeIf(name -> patterns.stream().noneMatch(glob -> Glob.matches(glob, Slice.of(name))));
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
  private static Reply set(Request request, Session session) {
    if (request.count() % 2 != 0) {
      throw CommandException.syntax();
    }
    SlowLog log = session.shared.slowLog;
    long threshold = log.thresholdMicros;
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
    log.thresholdMicros = threshold;
    log.limitTo((int) length);
    return Replies.OK;
  }

  private static long number(Request request, int nameIndex, long least, long most) {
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

  private static Reply resetStatistics(Request request, Session session) {
    session.shared.activity.reset();
    return Replies.OK;
  }
}
