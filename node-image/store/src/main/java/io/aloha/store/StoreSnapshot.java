package io.aloha.store;

import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/**
 * All keys as of the end of one epoch, in self-contained chunks. Later epochs may be computed
 * between chunks, as long as the horizon does not pass this one.
 *
 * <p>A chunk is a stored format: a format byte, then for each key its slot (16 bits), version (64),
 * a tag byte (the type, plus 128 if an expiry follows), that expiry (64), and the sized key and
 * value.
 */
public final class StoreSnapshot {
  private static final int FORMAT = 1;
  private static final int EXPIRES = 0x80;

  private final Store store;
  private final long epoch;
  private final Encoder out = new Encoder();
  private long cursor;
  private long lastWritten = -1;

  StoreSnapshot(Store store, long epoch) {
    this.store = store;
    this.epoch = epoch;
  }

  /** The next chunk, which ends with the key that reaches this size, or null at the end. */
  public byte @Nullable [] next(int aboutBytes) {
    out.clear();
    out.u8(FORMAT);
    cursor =
        store
            .lanesAt(epoch)
            .walk(epoch, cursor, Store.NO_SLOTS, (at, key) -> add(at, key, aboutBytes));
    return out.size() == 1 ? null : out.take();
  }

  /** Keys that share a position go in one chunk, since the cursor cannot tell them apart. */
  private boolean add(long position, KeyEntry entry, int aboutBytes) {
    if (out.size() > 1 && out.size() >= aboutBytes && position != lastWritten) {
      return false;
    }
    lastWritten = position;
    out.u16(entry.slot()).i64(entry.version()).u8(entry.type() | (entry.expires() ? EXPIRES : 0));
    if (entry.expires()) {
      out.i64(entry.expiryMillis());
    }
    ByteWindow key = entry.key();
    ByteWindow value = entry.value();
    out.sized(key.array(), key.offset(), key.length());
    out.sized(value.array(), value.offset(), value.length());
    return true;
  }

  static void load(Decoder chunk, Store store) {
    int format = chunk.u8();
    if (format != FORMAT) {
      throw new MalformedException(
          "a snapshot chunk has format " + format + ", but this release reads only " + FORMAT);
    }
    ByteWindow value = new ByteWindow();
    while (chunk.hasRemaining()) {
      int slot = chunk.u16();
      long version = chunk.i64();
      int tag = chunk.u8();
      if (slot >= SlotMap.SLOTS || (tag & ~EXPIRES) != RecordLayout.STRING) {
        throw new MalformedException(
            "a snapshot has slot " + slot + " and tag " + tag + " before " + chunk.position());
      }
      long expiryMillis = (tag & EXPIRES) == 0 ? Store.NO_EXPIRY : chunk.i64();
      int keyLength = chunk.bounded(Store.MAX_KEY_BYTES);
      HashedKey key = store.key(slot, chunk.array(), chunk.skip(keyLength), keyLength);
      int valueLength = chunk.bounded(Store.MAX_VALUE_BYTES);
      value.wrap(chunk.array(), chunk.skip(valueLength), valueLength);
      store.put(key, version, value, expiryMillis);
    }
  }
}
