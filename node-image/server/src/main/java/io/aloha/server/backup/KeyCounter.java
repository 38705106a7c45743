package io.aloha.server.backup;

import io.aloha.engine.backup.Chunk;

/** Counts the keys that chunks put. */
final class KeyCounter implements Chunk.Visitor {
  private long keys;

  long keys() {
    return keys;
  }

  @Override
  public void flush() {}

  @Override
  public void delete(byte[] key) {}

  @Override
  public void put(byte[] key, byte[] value, long expiryMillis) {
    keys++;
  }
}
