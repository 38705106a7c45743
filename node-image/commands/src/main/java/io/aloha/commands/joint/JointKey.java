package io.aloha.commands.joint;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.procedure.Bytes;
import io.aloha.store.ByteWindow;
import io.aloha.store.HashedKey;
import io.aloha.store.KeyEntry;
import io.aloha.store.Store;
import org.jspecify.annotations.Nullable;

/** One key of a joint operation: what it held, and what the program makes of it. */
final class JointKey {
  /** Export whether it exists, its version and its expiry. */
  static final int PROBE = 1;

  /** Export its value too. */
  static final int READ = 2 | PROBE;

  static final int WRITE = 4;

  /** It is in the store that clients do not see. */
  static final int HIDDEN = 8;

  final int slot;
  final int partition;
  final byte[] key;
  final Bytes name;
  int use;
  boolean exists;
  long version;
  long expiryMillis = Store.NO_EXPIRY;
  byte @Nullable [] value;
  boolean changed;

  /** Where a prefetcher saw the key. */
  long seenAt;

  JointKey(int slot, int partition, byte[] key, int use) {
    this.slot = slot;
    this.partition = partition;
    this.key = key;
    name = Bytes.of(key);
    this.use = use;
  }

  boolean is(int flags) {
    return (use & flags) == flags;
  }

  /** Null deletes the key. */
  void set(byte @Nullable [] next, long nextExpiryMillis) {
    value = next;
    exists = next != null;
    expiryMillis = exists ? nextExpiryMillis : Store.NO_EXPIRY;
    changed = true;
  }

  void export(Store store, Encoder out) {
    KeyEntry entry = store.find(keyIn(store), Store.LATEST);
    out.flag(entry != null);
    if (entry != null) {
      out.number(entry.version()).number(entry.expiryMillis() + 1);
      if (is(READ)) {
        ByteWindow held = entry.value();
        out.sized(held.array(), held.offset(), held.length());
      }
    }
  }

  void load(Decoder in) {
    exists = in.flag();
    if (exists) {
      version = in.number();
      expiryMillis = in.number() - 1;
      value = is(READ) ? in.sized() : null;
    }
  }

  void store(Store store, long writtenVersion) {
    if (value == null || (expiryMillis != Store.NO_EXPIRY && expiryMillis <= store.timeMillis())) {
      store.delete(keyIn(store));
    } else {
      store.put(keyIn(store), writtenVersion, ByteWindow.of(value), expiryMillis);
    }
  }

  private HashedKey keyIn(Store store) {
    return store.key(slot, key, 0, key.length).seenAt(seenAt);
  }
}
