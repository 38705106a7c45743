package io.aloha.engine.partition;

import io.aloha.cluster.wire.Decoder;
import io.aloha.commands.transaction.Versions;
import io.aloha.store.ByteWindow;
import io.aloha.store.HashedKey;
import io.aloha.store.KeyEntry;
import io.aloha.store.Store;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A key that is remembered beyond the store's call that showed it. */
public record CopiedKey(int slot, byte[] name) implements Comparable<CopiedKey> {
  public static CopiedKey of(int slot, ByteWindow name) {
    return new CopiedKey(slot, name.copy());
  }

  public HashedKey in(Store store) {
    return store.key(slot, name, 0, name.length);
  }

  public @Nullable KeyEntry find(Store store) {
    return store.find(in(store), Store.LATEST);
  }

  /** The value, or null if the key is missing. */
  public @Nullable Decoder read(Store store) {
    KeyEntry entry = find(store);
    return entry == null ? null : new Decoder(entry.value().copy());
  }

  /** Stores a partition's own record in the current epoch. */
  public void write(Store store, byte[] value) {
    store.put(in(store), Versions.first(store.epoch()), ByteWindow.of(value), Store.NO_EXPIRY);
  }

  @Override
  public int compareTo(CopiedKey other) {
    return Arrays.compare(name, other.name);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CopiedKey key && Arrays.equals(name, key.name);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(name);
  }
}
