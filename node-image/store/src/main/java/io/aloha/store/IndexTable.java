package io.aloha.store;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The index entries of one range of hashes in a slot, by linear probing. An entry is a hash above
 * an address. A large table splits into two halves by its next hash bit, so no resize is ever long,
 * even when a hash tag puts every key in one slot.
 */
final class IndexTable {
  private static final int OBJECT_BYTES = 48;
  private static final int LEAST_CAPACITY = 4;
  private static final int SPLIT_COUNT = 1536;
  private static final int MERGE_COUNT = SPLIT_COUNT / 4;
  private static final long[] SPLIT = {};

  /** In a slot's root table: the slot's live keys, and about the memory that they take. */
  long liveKeys;

  long liveBytes;

  private final int depth;
  private long[] entries = SPLIT;
  private int count;
  private @Nullable IndexTable low;
  private @Nullable IndexTable high;

  IndexTable(int depth, int expected, HeapMeter meter) {
    this.depth = depth;
    meter.add(OBJECT_BYTES);
    meter.hold(entries);
    resize(expected, meter);
  }

  static long entry(int hash, long address) {
    return (long) hash << SlabAllocator.ADDRESS_BITS | address;
  }

  static int hashOf(long entry) {
    return (int) (entry >>> SlabAllocator.ADDRESS_BITS);
  }

  static long addressOf(long entry) {
    return entry & ((1L << SlabAllocator.ADDRESS_BITS) - 1);
  }

  boolean isEmpty() {
    return !isSplit() && count == 0;
  }

  boolean isSplit() {
    return low != null;
  }

  /** The half of a split table that covers this hash. */
  IndexTable half(int hash) {
    return requireNonNull(((hash >>> (KeyHasher.BITS - 1 - depth)) & 1) == 0 ? low : high);
  }

  /** The table that has not split and covers this hash. */
  IndexTable leaf(int hash) {
    IndexTable table = this;
    while (table.isSplit()) {
      table = table.half(hash);
    }
    return table;
  }

  /** The first hash past this table's range, given one inside it. */
  int endOfRange(int hash) {
    return (hash | ((1 << (KeyHasher.BITS - depth)) - 1)) + 1;
  }

  /** Where probing starts. It is unrelated to hash order, in which snapshots and scans arrive. */
  int home(int hash) {
    return (int) ((Integer.toUnsignedLong(hash * 0x9E3779B9) * entries.length) >>> Integer.SIZE);
  }

  int next(int cell) {
    return cell + 1 == entries.length ? 0 : cell + 1;
  }

  /** The entry in a cell, or 0. */
  long at(int cell) {
    return entries[cell];
  }

  /**
   * The address in the first entry with this hash from a cell on, or {@link SlabAllocator#NONE}.
   */
  long firstAddress(int hash, int from) {
    int cell = from;
    while (entries[cell] != 0 && hashOf(entries[cell]) != hash) {
      cell = next(cell);
    }
    return addressOf(entries[cell]);
  }

  void replace(long entry, long replacement) {
    entries[cellOf(entry)] = replacement;
  }

  void insert(long entry, HeapMeter meter) {
    place(entry);
    if (count >= SPLIT_COUNT && depth < KeyHasher.BITS) {
      split(meter);
    } else if (count * 5L > entries.length * 4L) {
      resize(count, meter);
    }
  }

  void remove(long entry, HeapMeter meter) {
    if (isSplit()) {
      half(hashOf(entry)).remove(entry, meter);
      mergeIfSmall(requireNonNull(low), requireNonNull(high), meter);
      return;
    }
    int hole = cellOf(entry);
    for (int cell = next(hole); entries[cell] != 0; cell = next(cell)) {
      int home = home(hashOf(entries[cell]));
      boolean stays = hole < cell ? hole < home && home <= cell : hole < home || home <= cell;
      if (!stays) {
        entries[hole] = entries[cell];
        hole = cell;
      }
    }
    entries[hole] = 0;
    count--;
    if (entries.length > LEAST_CAPACITY && count < entries.length / 3) {
      resize(count, meter);
    }
  }

  /** A leaf's entries from a hash on, in hash order. */
  long[] sortedFrom(int hash) {
    long[] sorted = new long[count];
    int taken = 0;
    for (long entry : entries) {
      if (entry != 0 && hashOf(entry) >= hash) {
        sorted[taken++] = entry ^ Long.MIN_VALUE;
      }
    }
    Arrays.sort(sorted, 0, taken);
    for (int i = 0; i < taken; i++) {
      sorted[i] ^= Long.MIN_VALUE;
    }
    return taken == count ? sorted : Arrays.copyOf(sorted, taken);
  }

  void release(HeapMeter meter) {
    meter.release(entries);
    meter.add(-OBJECT_BYTES);
  }

  private int cellOf(long entry) {
    int cell = home(hashOf(entry));
    while (entries[cell] != entry) {
      if (entries[cell] == 0) {
        throw new IllegalStateException("the index has lost entry " + Long.toHexString(entry));
      }
      cell = next(cell);
    }
    return cell;
  }

  private void place(long entry) {
    int cell = home(hashOf(entry));
    while (entries[cell] != 0) {
      cell = next(cell);
    }
    entries[cell] = entry;
    count++;
  }

  private void placeAll(long[] source) {
    for (long entry : source) {
      if (entry != 0) {
        place(entry);
      }
    }
  }

  /** Sizes the table to be three fifths full with this many entries. */
  private void resize(int expected, HeapMeter meter) {
    placeAll(swap(new long[Math.max(LEAST_CAPACITY, expected + expected * 2 / 3)], meter));
  }

  private long[] swap(long[] empty, HeapMeter meter) {
    long[] old = entries;
    meter.release(old);
    entries = meter.hold(empty);
    count = 0;
    return old;
  }

  private void split(HeapMeter meter) {
    low = new IndexTable(depth + 1, count / 2, meter);
    high = new IndexTable(depth + 1, count / 2, meter);
    for (long entry : swap(SPLIT, meter)) {
      if (entry != 0) {
        leaf(hashOf(entry)).insert(entry, meter);
      }
    }
  }

  private void mergeIfSmall(IndexTable first, IndexTable second, HeapMeter meter) {
    if (!first.isSplit() && !second.isSplit() && first.count + second.count <= MERGE_COUNT) {
      low = null;
      high = null;
      resize(first.count + second.count, meter);
      placeAll(first.entries);
      placeAll(second.entries);
      first.release(meter);
      second.release(meter);
    }
  }
}
