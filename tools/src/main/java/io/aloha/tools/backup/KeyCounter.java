package io.aloha.tools.backup;

import io.aloha.store.backup.BackupChunk;

/** Counts the keys that chunks put. */
final class KeyCounter implements BackupChunk.Visitor {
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
