package io.aloha.engine.session;

import static io.aloha.engine.session.CommandDefinition.local;

import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.commands.reply.ReplyWriter;
import java.util.ArrayDeque;
import java.util.List;

/** One front end's latest slow commands, and the commands that read them. */
final class SlowLog {
  static final List<CommandDefinition> COMMANDS =
      List.of(
          local("slowlog|get", -2, (request, session) -> session.shared.slowLog.get(request))
              .forAdmin(),
          local(
              "slowlog|len",
              2,
              (request, session) -> ReplyPlans.integer(session.shared.slowLog.entries.size())),
          local("slowlog|reset", 2, (request, session) -> session.shared.slowLog.reset())
              .forAdmin(),
          CatalogCommands.help("slowlog"));

  /** An entry takes up to 4 KiB. */
  static final int MAX_LENGTH = 4096;

  private static final int DEFAULT_COUNT = 10;

  private record Entry(
      long id, long seconds, long micros, Words words, String address, String name) {}

  private interface Words {
    void write(ReplyWriter out);
  }

  /** Negative to log nothing. */
  long thresholdMicros = 10_000;

  private final ArrayDeque<Entry> entries = new ArrayDeque<>();
  private int maxLength = 128;
  private long nextId;

  boolean isOn() {
    return thresholdMicros >= 0 && maxLength > 0;
  }

  boolean isSlow(long micros) {
    return micros >= thresholdMicros && isOn();
  }

  void add(long wallMillis, long micros, byte[] excerpt, ClientIdentity client) {
    entries.addFirst(
        new Entry(
            nextId++,
            wallMillis / 1000,
            micros,
            out -> SlowLogExcerpt.write(excerpt, out),
            client.address,
            client.name));
    limitTo(maxLength);
  }

  int maxLength() {
    return maxLength;
  }

  void limitTo(int length) {
    maxLength = length;
    while (entries.size() > length) {
      entries.removeLast();
    }
  }

  private ReplyPlan reset() {
    entries.clear();
    return ReplyPlans.OK;
  }

  private ReplyPlan get(CommandRequest request) {
    if (request.count() > 3) {
      throw new CommandException(
          "ERR unknown subcommand or wrong number of arguments for '%s'. Try SLOWLOG HELP."
              .formatted(request.quoted(1)));
    }
    String badCount = "ERR count should be greater than or equal to -1";
    long count = request.count() == 2 ? DEFAULT_COUNT : request.integer(2, badCount);
    if (count < -1) {
      throw new CommandException(badCount);
    }
    List<Entry> newest = entries.stream().limit(count == -1 ? MAX_LENGTH : count).toList();
    return (results, out) -> {
      out.array(newest.size());
      for (Entry entry : newest) {
        out.array(6);
        out.integer(entry.id());
        out.integer(entry.seconds());
        out.integer(entry.micros());
        entry.words().write(out);
        out.bulk(entry.address());
        out.bulk(entry.name());
      }
    };
  }
}
