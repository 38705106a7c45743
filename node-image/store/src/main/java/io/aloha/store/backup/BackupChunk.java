package io.aloha.store.backup;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.MalformedException;
import io.aloha.store.KeyEntry;

/**
 * Keys as they were at the end of an epoch. It is a stored format: a format byte, whether all keys
 * were flushed before these, then for each key a kind (0 deleted, 1 string) and its sized name. A
 * string goes on with its expiry plus one (so 0 for none) and its sized value.
 */
public final class BackupChunk {
  private static final int FORMAT = 1;
  private static final int DELETED = 0;
  private static final int STRING = 1;

  /** Sees a chunk's content, in order. */
  public interface Visitor {
    void flush();

    void delete(byte[] key);

    /** The expiry is in milliseconds since 1970, or -1. */
    void put(byte[] key, byte[] value, long expiryMillis);
  }

  private final Encoder out = new Encoder();

  /** Starts to write one. */
  public BackupChunk(boolean flushes) {
    out.u8(FORMAT).flag(flushes);
  }

  public void add(KeyEntry entry) {
    out.u8(STRING).sized(entry.key().array(), entry.key().offset(), entry.key().length());
    out.number(entry.expiryMillis() + 1);
    out.sized(entry.value().array(), entry.value().offset(), entry.value().length());
  }

  public void addDeleted(byte[] key) {
    out.u8(DELETED).sized(key);
  }

  public int size() {
    return out.size();
  }

  public byte[] finish() {
    return out.finish();
  }

  /** Whether the chunk begins with a flush. In an epoch with one, every partition's does. */
  public static boolean flushes(byte[] chunk) {
    return open(chunk).flag();
  }

  /**
   * Reads a chunk.
   *
   * @throws MalformedException if it is damaged, or of a newer format
   */
  public static void read(byte[] chunk, Visitor visitor) {
    Decoder in = open(chunk);
    if (in.flag()) {
      visitor.flush();
    }
    while (in.hasRemaining()) {
      boolean deleted = in.bounded(STRING) == DELETED;
      byte[] key = in.sized();
      if (deleted) {
        visitor.delete(key);
      } else {
        long expiryMillis = in.number() - 1;
        visitor.put(key, in.sized(), expiryMillis);
      }
    }
  }

  private static Decoder open(byte[] chunk) {
    Decoder in = new Decoder(chunk);
    int format = in.u8();
    if (format != FORMAT) {
      throw new MalformedException(
          "a chunk has format " + format + ", but this release reads only " + FORMAT);
    }
    return in;
  }
}
