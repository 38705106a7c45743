package io.aloha.store;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * The layout of one version of a key, in memory only.
 *
 * <pre>
 * previous  8  where the undo log has the version before this one
 * version   8
 * shape     8  type, whether it expires, slot, key length, value length
 * key
 * payload      the value, or the number of the blob that holds it
 * expiry    8  only if it expires
 * rank      4  only if it expires: its place in the expiry queue
 * </pre>
 */
final class RecordLayout {
  static final int HEADER = 24;

  /** Type tags. They are part of the snapshot format. */
  static final int TOMBSTONE = 0;

  static final int STRING = 1;

  /** Longer values are blobs. */
  static final int MAX_INLINE_BYTES = 4096;

  private static final int VERSION = 8;
  private static final int SHAPE = 16;
  private static final int TRAILER = Long.BYTES + Integer.BYTES;
  private static final int KEY_SHIFT = 26;
  private static final int SLOT_SHIFT = 43;
  private static final int EXPIRES_SHIFT = 57;
  private static final int TYPE_SHIFT = 58;
  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  private RecordLayout() {}

  static long shape(int type, HashedKey key, int valueLength, boolean expires) {
    return (long) type << TYPE_SHIFT
        | (expires ? 1L : 0L) << EXPIRES_SHIFT
        | (long) key.slot << SLOT_SHIFT
        | (long) key.name.length() << KEY_SHIFT
        | valueLength;
  }

  static void putHeader(byte[] page, int at, long previous, long version, long shape) {
    LONG.set(page, at, previous);
    LONG.set(page, at + VERSION, version);
    LONG.set(page, at + SHAPE, shape);
  }

  static int size(long shape) {
    return trailerOffset(shape) + (expires(shape) ? TRAILER : 0);
  }

  static int size(byte[] page, int at) {
    return size(shapeAt(page, at));
  }

  /** The record and its blob; 0 for a tombstone. */
  static long liveBytes(byte[] page, int at) {
    return isLive(page, at) ? size(page, at) + (hasBlob(page, at) ? valueLength(page, at) : 0) : 0;
  }

  static long previous(byte[] page, int at) {
    return getLong(page, at);
  }

  static long version(byte[] page, int at) {
    return getLong(page, at + VERSION);
  }

  static int type(byte[] page, int at) {
    return (int) (shapeAt(page, at) >>> TYPE_SHIFT);
  }

  static boolean isLive(byte[] page, int at) {
    return type(page, at) != TOMBSTONE;
  }

  static int slot(byte[] page, int at) {
    return field(shapeAt(page, at), SLOT_SHIFT, EXPIRES_SHIFT);
  }

  static int keyLength(byte[] page, int at) {
    return field(shapeAt(page, at), KEY_SHIFT, SLOT_SHIFT);
  }

  static boolean hasKey(byte[] page, int at, HashedKey key) {
    int length = key.name.length();
    if (keyLength(page, at) != length || slot(page, at) != key.slot) {
      return false;
    }
    byte[] name = key.name.array();
    int from = key.name.offset();
    int start = at + HEADER;
    int last = length - Long.BYTES;
    if (last < 0 || last > Long.BYTES) {
      return Arrays.equals(page, start, start + length, name, from, from + length);
    }
    return getLong(page, start) == getLong(name, from)
        && getLong(page, start + last) == getLong(name, from + last);
  }

  static int valueLength(byte[] page, int at) {
    return field(shapeAt(page, at), 0, KEY_SHIFT);
  }

  static int payload(byte[] page, int at) {
    return at + HEADER + keyLength(page, at);
  }

  static boolean hasBlob(byte[] page, int at) {
    return valueLength(page, at) > MAX_INLINE_BYTES;
  }

  static int blob(byte[] page, int at) {
    return (int) INT.get(page, payload(page, at));
  }

  static void putBlob(byte[] page, int at, int blob) {
    INT.set(page, payload(page, at), blob);
  }

  static boolean expires(byte[] page, int at) {
    return expires(shapeAt(page, at));
  }

  static long expiry(byte[] page, int at) {
    return expires(page, at) ? getLong(page, trailer(page, at)) : Store.NO_EXPIRY;
  }

  static void putExpiry(byte[] page, int at, long expiryMillis) {
    LONG.set(page, trailer(page, at), expiryMillis);
  }

  static int rank(byte[] page, int at) {
    return (int) INT.get(page, trailer(page, at) + Long.BYTES);
  }

  static void putRank(byte[] page, int at, int rank) {
    INT.set(page, trailer(page, at) + Long.BYTES, rank);
  }

  static long getLong(byte[] bytes, int at) {
    return (long) LONG.get(bytes, at);
  }

  static long shapeAt(byte[] page, int at) {
    return getLong(page, at + SHAPE);
  }

  private static boolean expires(long shape) {
    return field(shape, EXPIRES_SHIFT, TYPE_SHIFT) != 0;
  }

  private static int trailer(byte[] page, int at) {
    return at + trailerOffset(shapeAt(page, at));
  }

  private static int trailerOffset(long shape) {
    int valueLength = field(shape, 0, KEY_SHIFT);
    return HEADER
        + field(shape, KEY_SHIFT, SLOT_SHIFT)
        + (valueLength > MAX_INLINE_BYTES ? Integer.BYTES : valueLength);
  }

  private static int field(long shape, int from, int to) {
    return (int) (shape >>> from) & ((1 << (to - from)) - 1);
  }
}
