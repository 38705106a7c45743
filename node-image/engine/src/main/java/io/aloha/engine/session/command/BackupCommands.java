package io.aloha.engine.session.command;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Slice;
import io.aloha.commands.definition.CommandDefinition;
import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.functor.Decimal;
import io.aloha.commands.functor.ResultKind;
import io.aloha.commands.functor.SystemFunctors;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.commands.reply.ReplyWriter;
import io.aloha.commands.transaction.Database;
import io.aloha.commands.transaction.Operations;
import io.aloha.commands.transaction.Versions;
import io.aloha.engine.session.ClientSession;
import io.aloha.engine.session.TransactionSubmitter;
import io.aloha.store.Store;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The commands by which a backup tool reads a cluster, and fills a new one. */
final class BackupCommands {
  static final List<CommandDefinition<? super ClientSession>> ALL =
      List.of(
          CommandDefinition.write(
                  "aloha.hold", -3, CommandDefinition.Keys.NONE, BackupCommands::hold)
              .forAdmin(),
          CommandDefinition.keyless(
                  "aloha.export", 3, CommandDefinition.Kind.READ, BackupCommands::export)
              .forAdmin(),
          CommandDefinition.keyless(
                  "aloha.changes", 2, CommandDefinition.Kind.READ, BackupCommands::changes)
              .forAdmin(),
          CommandDefinition.keyless(
                  "aloha.restore", -2, CommandDefinition.Kind.ALONE, BackupCommands::restore)
              .forAdmin());

  private static final int MAX_NAME_BYTES = 256;
  private static final long MAX_HOLD_SECONDS = 86_400;
  private static final int MAX_CURSOR_BYTES = 16 << 10;

  /** Leaves room for more epochs than a cluster can ever use. */
  private static final long MAX_RESTORED_VERSION = Long.MAX_VALUE / 2;

  private record Changes(long epoch, long timeMillis, Slice chunk) {}

  private BackupCommands() {}

  private static ReplyPlan hold(CommandRequest request, Operations to) {
    long seconds = request.integer(2);
    if (request.length(1) > MAX_NAME_BYTES || seconds < 0 || seconds > MAX_HOLD_SECONDS) {
      throw new CommandException(
          "ERR a hold has a name of up to 256 bytes, and lasts 0 to 86400 seconds");
    }
    boolean changes = false;
    long version = Long.MAX_VALUE;
    int next = 3;
    while (next < request.count()) {
      String option = request.option(next++);
      if (option.equals("changes")) {
        changes = true;
      } else if (option.equals("at") && next < request.count()) {
        version = version(request, next++);
      } else {
        throw CommandException.syntax();
      }
    }
    boolean present = version == Long.MAX_VALUE;
    SystemFunctors.hold(to, request.word(1), seconds * 1_000, changes, version);
    return fromAll(
        (answers, out) -> {
          out.array(2);
          out.integer(Versions.last(answers.get(0).number()));
          out.integer(present ? answers.get(0).number() : 0);
        });
  }

  private static ReplyPlan export(CommandRequest request, ClientSession session) {
    long version = version(request, 1);
    List<Long> cursors = cursors(request);
    session.submitter().preferBackups();
    SystemFunctors.export(session.operations(), version, cursors);
    return fromAll(
        (pages, out) -> {
          List<Long> next = pages.stream().map(Decoder::number).toList();
          out.array(1 + pages.size());
          out.bulk(
              next.stream().allMatch(cursor -> cursor == Store.END_CURSOR)
                  ? "0"
                  : next.stream().map(cursor -> cursor + ",").collect(Collectors.joining()));
          pages.forEach(page -> write(Slice.read(page), out));
        });
  }

  /** Each partition's scan cursor, followed by a comma. */
  private static List<Long> cursors(CommandRequest request) {
    String text = request.length(2) > MAX_CURSOR_BYTES ? "" : request.value(2).toString();
    if (text.equals("0")) {
      return List.of();
    }
    List<String> numbers =
        List.of(text.substring(0, Math.max(0, text.length() - 1)).split(",", -1));
    if (!text.endsWith(",")
        || !numbers.stream().allMatch(number -> number.matches("[0-9]{1,10}"))) {
      throw new CommandException("ERR invalid cursor");
    }
    return numbers.stream().map(Long::valueOf).toList();
  }

  /** The reply ends where the first partition stopped; what others told beyond comes again. */
  private static ReplyPlan changes(CommandRequest request, ClientSession session) {
    long version = version(request, 1);
    session.submitter().preferBackups();
    SystemFunctors.changes(session.operations(), version);
    return fromAll(
        (pages, out) -> {
          Changes end =
              pages.stream()
                  .map(page -> new Changes(page.number(), page.number(), Slice.EMPTY))
                  .min(Comparator.comparingLong(Changes::epoch))
                  .orElseThrow();
          List<Changes> all =
              pages.stream()
                  .flatMap(
                      page ->
                          page
                              .list(
                                  item ->
                                      new Changes(item.number(), item.number(), Slice.read(item)))
                              .stream())
                  .filter(changes -> changes.epoch() <= end.epoch())
                  .sorted(Comparator.comparingLong(Changes::epoch))
                  .toList();
          out.array(2 + 3 * all.size());
          out.integer(Math.max(version, Versions.last(end.epoch())));
          out.integer(end.timeMillis());
          for (Changes changes : all) {
            out.integer(Versions.last(changes.epoch()));
            out.integer(changes.timeMillis());
            write(changes.chunk(), out);
          }
        });
  }

  private static ReplyPlan restore(CommandRequest request, ClientSession session) {
    TransactionSubmitter submitter = session.submitter();
    Database database = session.shared().database();
    if (request.count() == 2 && request.option(1).equals("end")) {
      return session.await(
          (done, guard) -> {
            long attempt = submitter.restoreAttempt();
            submitter.restoreAs(0);
            database.endRestore(attempt, verdict -> done.accept(of(verdict)));
          });
    }
    if (request.count() != 3 || !request.option(1).equals("begin")) {
      throw CommandException.syntax();
    }
    long version = version(request, 2);
    if (version > MAX_RESTORED_VERSION) {
      throw new CommandException("ERR no backup has so high a version");
    }
    return session.await(
        (done, guard) ->
            submitter.restoreAs(
                database.beginRestore(
                    version,
                    verdict -> {
                      if (Database.NOT_RESTORING.equals(verdict.text())) {
                        submitter.restoreAs(0);
                      }
                      done.accept(of(verdict));
                    })));
  }

  private static ReplyPlan of(Database.Verdict verdict) {
    String code = Database.NOT_RESTORING.equals(verdict.text()) ? "NOTRESTORING " : "TRYAGAIN ";
    return verdict.possible() ? ReplyPlans.OK : ReplyPlans.error(code + verdict.text());
  }

  private static long version(CommandRequest request, int index) {
    long version = request.integer(index);
    if (version < 0) {
      throw new CommandException(Decimal.NOT_AN_INTEGER);
    }
    return version;
  }

  /** Writes the reply from every partition's bytes, unless one of them gave an error. */
  private static ReplyPlan fromAll(BiConsumer<List<Decoder>, ReplyWriter> writer) {
    return (results, out) -> {
      List<Decoder> answers =
          Stream.generate(() -> Slice.rest(results.next()).decoder())
              .limit(results.partitions())
              .toList();
      for (Decoder answer : answers) {
        if (ResultKind.kindOf(answer) == ResultKind.TOO_LARGE) {
          out.error(
              "TOOOLD One epoch wrote more than 128 MiB to a partition, which cannot be told; start from a new hold");
          return;
        } else if (ResultKind.kindOf(answer) != ResultKind.BYTES) {
          ReplyPlans.write(answer, out);
          return;
        }
      }
      writer.accept(answers.stream().map(ResultKind.BYTES::open).toList(), out);
    };
  }

  private static void write(Slice chunk, ReplyWriter out) {
    out.bulk(chunk.array(), chunk.offset(), chunk.length());
  }
}
