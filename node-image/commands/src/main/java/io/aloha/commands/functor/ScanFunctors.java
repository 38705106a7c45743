package io.aloha.commands.functor;

import io.aloha.cluster.wire.Encoder;
import io.aloha.store.ByteWindow;
import io.aloha.store.KeyEntry;
import io.aloha.store.Store;
import java.util.SplittableRandom;

/** The functors that list a partition's keys. */
final class ScanFunctors {
  /**
   * A page looks at no more keys than this, since a back end that is busy for seconds counts as
   * failed.
   */
  private static final int MAX_PAGE_KEYS = 1_000_000;

  /** A key counts once more for every so many steps that its match may take. */
  private static final int STEPS_PER_KEY = 1_024;

  private ScanFunctors() {}

  static void scan(FunctorCall call) {
    long cursor = call.body.number();
    Page page = new Page(call.answer, call.body.number(), call.rest());
    call.answer.keys(call.store.scan(call.asOf, cursor, page), page.keys);
  }

  /** Picks a slot, then a place in it, so that keys under one hash tag all have a chance. */
  static void sample(FunctorCall call) {
    SplittableRandom random = new SplittableRandom(call.body.i64());
    long size = call.store.size(call.asOf);
    Encoder chosen = new Encoder();
    if (size > 0) {
      long slotCursors = 1L << Store.CURSOR_HASH_BITS;
      long slotStart = nextUsed(call, random.nextLong(Store.END_CURSOR)) & -slotCursors;
      long place = nextUsed(call, slotStart + random.nextLong(slotCursors));
      int[] seen = {0};
      call.store.scan(
          call.asOf,
          place,
          (cursor, entry) -> {
            if (cursor == place && random.nextInt(++seen[0]) == 0) {
              chosen.clear();
              write(chosen, cursor, entry.key());
            }
            return cursor == place;
          });
    }
    call.answer.keys(size, chosen);
  }

  private static long nextUsed(FunctorCall call, long from) {
    long found = call.store.scan(call.asOf, from, (cursor, entry) -> false);
    return found < Store.END_CURSOR ? found : call.store.scan(call.asOf, 0, (at, entry) -> false);
  }

  private static void write(Encoder keys, long cursor, ByteWindow key) {
    keys.number(cursor).sized(key.array(), key.offset(), key.length());
  }

  /** Collects matches, and stops only between cursors so that the next page misses nothing. */
  private static final class Page implements Store.Visitor {
    final Encoder keys = new Encoder();

    private final ResultWriter answer;
    private final ByteWindow pattern;
    private long remaining;
    private long last = -1;

    Page(ResultWriter answer, long count, ByteWindow pattern) {
      this.answer = answer;
      this.remaining = Math.min(count, MAX_PAGE_KEYS);
      this.pattern = pattern;
    }

    @Override
    public boolean visit(long cursor, KeyEntry entry) {
      if (remaining <= 0 && cursor != last) {
        return false;
      }
      remaining -= 1 + (long) pattern.length() * entry.key().length() / STEPS_PER_KEY;
      last = cursor;
      if (Glob.matches(pattern, entry.key())) {
        write(keys, cursor, entry.key());
      }
      return answer.hasRoomFor(keys.size());
    }
  }
}
