package io.aloha.store;

import java.util.zip.CRC32C;

/**
 * Hashes a key with its value, version and expiry. A store's digest is the sum of these over its
 * keys, so a write adjusts it without reading any other key, and it does not depend on the order of
 * writes, the hash seed, the lanes or the layout in memory.
 *
 * <p>Replicas of different releases compare these sums, so changing any result needs a level.
 */
final class ContentHasher {
  /** A value's hash is the sum over its blocks, so that changing a part costs only that part. */
  private static final int BLOCK_BYTES = 1024;

  /** For a longer block, the processor's checksum instruction is faster than mixing words. */
  private static final int SHORT_BLOCK_BYTES = 32;

  private static final long KEY_SEED = 1L << 62;

  private final CRC32C checksum = new CRC32C();

  static long ofKey(ByteWindow key) {
    return KeyHasher.fold(KEY_SEED, key.array(), key.offset(), key.length());
  }

  static long ofRecord(long keyHash, int type, long version, long expiryMillis, long valueHash) {
    long hash = KeyHasher.mix(KeyHasher.mix(keyHash + type, version), valueHash);
    return expiryMillis == Store.NO_EXPIRY ? hash : KeyHasher.mix(hash, expiryMillis);
  }

  long ofValue(byte[] bytes, int offset, int length) {
    return length > 0 && length <= SHORT_BLOCK_BYTES
        ? KeyHasher.fold(0, bytes, offset, length)
        : ofBlocks(bytes, offset, length, 0, length);
  }

  /**
   * The share of a value's hash that comes from the blocks which hold its bytes {@code from} to
   * {@code end}.
   */
  long ofBlocks(byte[] bytes, int offset, int length, int from, int end) {
    long sum = 0;
    for (int start = from - from % BLOCK_BYTES;
        start < Math.min(end, length);
        start += BLOCK_BYTES) {
      sum +=
          ofBlock(
              (long) start << Integer.SIZE,
              bytes,
              offset + start,
              Math.min(BLOCK_BYTES, length - start));
    }
    return sum;
  }

  private long ofBlock(long place, byte[] bytes, int offset, int length) {
    if (length <= SHORT_BLOCK_BYTES) {
      return KeyHasher.fold(place, bytes, offset, length);
    }
    checksum.reset();
    checksum.update(bytes, offset, length);
    return KeyHasher.mix(KeyHasher.mix(place, length), checksum.getValue());
  }
}
