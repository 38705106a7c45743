package io.aloha.commands.key;

import static io.aloha.commands.definition.CommandDefinition.read;

import io.aloha.commands.definition.CommandContext;
import io.aloha.commands.definition.CommandDefinition;
import io.aloha.commands.definition.CommandDefinition.Keys;
import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.functor.FunctorEncoder;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.commands.reply.ReplyWriter;
import io.aloha.commands.transaction.Operations;
import io.aloha.store.ByteWindow;
import io.aloha.store.Store;
import java.math.BigInteger;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * The commands that list keys. A cursor is a place in an order that all stores share, so it means
 * the same on any replica, after a restart, and wherever a slot lives.
 */
public final class ScanCommands {
  public static final List<CommandDefinition<CommandContext>> ALL =
      List.of(
          read("keys", 2, Keys.NONE, ScanCommands::keys),
          read("scan", -2, Keys.NONE, ScanCommands::scan),
          CommandDefinition.keyless(
              "randomkey", 1, CommandDefinition.Kind.READ, ScanCommands::randomKey));

  private static final int DEFAULT_COUNT = 10;
  private static final int MAX_PATTERN_BYTES = 4 << 10;

  private ScanCommands() {}

  private static ReplyPlan keys(CommandRequest request, Operations to) {
    FunctorEncoder.scan(to, 0, Long.MAX_VALUE, pattern(request, 1));
    return merged(
        (listings, out) -> {
          if (listings.stream().allMatch(listing -> listing.number() == Store.END_CURSOR)) {
            writeKeysBefore(Store.END_CURSOR, listings, out);
          } else {
            out.error("ERR KEYS looks at no more than 1,000,000 keys of a partition; use SCAN");
          }
        });
  }

  private static ReplyPlan scan(CommandRequest request, Operations to) {
    long cursor = cursor(request.option(1));
    long count = DEFAULT_COUNT;
    ByteWindow pattern = ByteWindow.of("*");
    boolean strings = true;
    for (int i = 2; i < request.count(); i += 2) {
      switch (i + 1 < request.count() ? request.option(i) : "") {
        case "count" -> count = request.integer(i + 1);
        case "match" -> pattern = pattern(request, i + 1);
        case "type" -> strings = request.option(i + 1).equals("string");
        default -> throw CommandException.syntax();
      }
      if (count < 1) {
        throw CommandException.syntax();
      }
    }
    FunctorEncoder.scan(to, strings ? cursor : Store.END_CURSOR, count, pattern);
    return merged(ScanCommands::writePage);
  }

  /** The page ends where the first partition stopped; what others found beyond comes again. */
  private static void writePage(List<KeyListing> listings, ReplyWriter out) {
    long next = listings.stream().mapToLong(KeyListing::number).min().orElseThrow();
    out.array(2);
    out.bulk(Long.toString(next == Store.END_CURSOR ? 0 : next));
    writeKeysBefore(next, listings, out);
  }

  private static ReplyPlan randomKey(CommandRequest request, CommandContext context) {
    FunctorEncoder.sample(context.operations(), context.random().nextLong());
    double draw = context.random().nextDouble();
    return merged(
        (listings, out) -> {
          long rank =
              (long) (draw * (double) listings.stream().mapToLong(KeyListing::number).sum());
          for (KeyListing listing : listings) {
            rank -= listing.number();
            if (rank < 0) {
              byte[] key = listing.items().get(0).key();
              out.bulk(key, 0, key.length);
              return;
            }
          }
          out.nil();
        });
  }

  private static ReplyPlan merged(BiConsumer<List<KeyListing>, ReplyWriter> writer) {
    return (results, out) -> {
      List<KeyListing> listings = KeyListing.readAll(results);
      if (listings == null) {
        out.error(ReplyPlans.TOO_LARGE);
      } else {
        writer.accept(listings, out);
      }
    };
  }

  private static void writeKeysBefore(long cursor, List<KeyListing> listings, ReplyWriter out) {
    List<KeyListing.Item> items =
        listings.stream()
            .flatMap(listing -> listing.items().stream())
            .filter(item -> item.cursor() < cursor)
            .toList();
    out.array(items.size());
    items.forEach(item -> out.bulk(item.key(), 0, item.key().length));
  }

  private static ByteWindow pattern(CommandRequest request, int index) {
    if (request.length(index) > MAX_PATTERN_BYTES) {
      throw new CommandException("ERR a pattern exceeds the limit of 4 KiB");
    }
    return request.key(index);
  }

  /** Takes any unsigned 64-bit number. One that was never given out is just a place to start. */
  private static long cursor(String text) {
    if (!text.matches("[+-]?\\d+") || new BigInteger(text).abs().bitLength() > Long.SIZE) {
      throw new CommandException("ERR invalid cursor");
    }
    long cursor = new BigInteger(text).longValue();
    return cursor < 0 ? Store.END_CURSOR : Math.min(cursor, Store.END_CURSOR);
  }
}
