package io.aloha.engine.resharding;

import io.aloha.commands.joint.TokenRecords;
import io.aloha.store.KeyEntry;
import io.aloha.store.Store;
import java.util.BitSet;

/**
 * One epoch's share of a walk over some slots: their keys, then their tokens. It ends between two
 * scan cursors, so every replica takes the same keys.
 */
final class SlotWalk implements Store.Visitor {
  static final long END = 2 * Store.END_CURSOR;

  private static final int BYTES = 256 << 10;
  private static final int BYTES_PER_KEY = 64;
  private static final long MOST_CURSORS = 1_024L << Store.CURSOR_HASH_BITS;

  /** Sees a key, and must not change its store. */
  interface Taker {
    void take(boolean token, KeyEntry entry);
  }

  private final Taker taker;
  private final boolean tokens;
  private long bytes;
  private long first = -1;
  private long last = -1;

  private SlotWalk(boolean tokens, Taker taker) {
    this.tokens = tokens;
    this.taker = taker;
  }

  /** Returns where the next portion starts. */
  static long walk(Store data, Store hidden, BitSet slots, long from, Taker taker) {
    long next = from;
    if (next < Store.END_CURSOR) {
      next = data.scanSlots(slots, next, new SlotWalk(false, taker));
    }
    if (next >= Store.END_CURSOR) {
      next =
          Store.END_CURSOR
              + hidden.scanSlots(slots, next - Store.END_CURSOR, new SlotWalk(true, taker));
    }
    return next;
  }

  @Override
  public boolean visit(long cursor, KeyEntry entry) {
    first = first < 0 ? cursor : first;
    if (cursor != last && (bytes >= BYTES || cursor - first >= MOST_CURSORS)) {
      return false;
    }
    last = cursor;
    if (!tokens || TokenRecords.isToken(entry.key().at(0))) {
      bytes += BYTES_PER_KEY + entry.key().length() + entry.value().length();
      taker.take(tokens, entry);
    }
    return true;
  }
}
