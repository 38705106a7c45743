package io.aloha.store;

/**
 * Hashes bytes, and gives each key a position: its slot, then 14 bits that are the same in every
 * process, then 14 that depend on the store's seed. The first two parts order a scan on any
 * replica; the third spreads keys that someone chose to collide.
 */
final class KeyHasher {
  static final int SEEDED_BITS = 14;
  static final int BITS = 14 + SEEDED_BITS;

  private static final long GOLDEN = 0x9E3779B97F4A7C15L;
  private static final long ODD = 0xD6E8FEB86659FD93L;

  private KeyHasher() {}

  /**
   * The part of a position that follows the slot. Scan cursors outlive an upgrade only as long as
   * the shared bits stay as they are.
   */
  static int ofKey(long seed, byte[] bytes, int offset, int length) {
    long shared = mix(0, length);
    long seeded = mix(seed, length);
    int end = offset + length;
    int at = offset;
    for (; at + Long.BYTES <= end; at += Long.BYTES) {
      long word = RecordLayout.getLong(bytes, at);
      shared = mix(shared, word);
      seeded = mix(seeded, word);
    }
    long tail = tail(bytes, at, end);
    shared = mix(mix(shared, tail), 0) >>> (Long.SIZE - BITS + SEEDED_BITS);
    seeded = mix(mix(seeded, tail), seed) & ((1 << SEEDED_BITS) - 1);
    return (int) (shared << SEEDED_BITS | seeded);
  }

  static long position(int slot, int hash) {
    return (long) slot << BITS | hash;
  }

  static int slotAt(long position) {
    return (int) (position >>> BITS);
  }

  static int hashAt(long position) {
    return (int) (position & ((1 << BITS) - 1));
  }

  /** Hashes bytes with one multiplication for each eight. */
  static long fold(long seed, byte[] bytes, int offset, int length) {
    long state = seed + length * ODD;
    int end = offset + length;
    int at = offset;
    for (; at + Long.BYTES <= end; at += Long.BYTES) {
      state = mix(state, RecordLayout.getLong(bytes, at));
    }
    return at == end ? state : mix(state, tail(bytes, at, end));
  }

  /** Fewer than eight bytes as a number, the first one highest. */
  private static long tail(byte[] bytes, int from, int end) {
    if (end >= Long.BYTES) {
      long word = Long.reverseBytes(RecordLayout.getLong(bytes, end - Long.BYTES));
      return word & ((1L << (Byte.SIZE * (end - from))) - 1);
    }
    long tail = 0;
    for (int at = from; at < end; at++) {
      tail = tail << Byte.SIZE | (bytes[at] & 0xFF);
    }
    return tail;
  }

  static long mix(long state, long word) {
    long sum = (state ^ word) + GOLDEN;
    return Math.multiplyHigh(sum, ODD) ^ (sum * ODD);
  }
}
