package io.aloha.engine.compute;

import io.aloha.engine.store.Entry;
import io.aloha.engine.store.Key;
import io.aloha.engine.store.Slice;
import io.aloha.engine.store.Store;
import io.aloha.engine.transaction.Versions;
import io.aloha.engine.wire.Decoder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A key that is remembered beyond the store's call that showed it. */
record KeyName(int slot, byte[] name) implements Comparable<KeyName> {
  static KeyName of(int slot, Slice name) {
    return new KeyName(slot, name.copy());
  }

  Key in(Store store) {
    return store.key(slot, name, 0, name.length);
  }

  @Nullable Entry find(Store store) {
    return store.find(in(store), Store.LATEST);
  }

  /** The value, or null if the key is missing. */
  @Nullable Decoder read(Store store) {
    Entry entry = find(store);
    return entry == null ? null : new Decoder(entry.value().copy());
  }

  /** Stores a partition's own record in the current epoch. */
  void write(Store store, byte[] value) {
    store.put(in(store), Versions.first(store.epoch()), Slice.of(value), Store.NO_EXPIRY);
  }

  @Override
  public int compareTo(KeyName other) {
    return Arrays.compare(name, other.name);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof KeyName key && Arrays.equals(name, key.name);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(name);
  }
}
