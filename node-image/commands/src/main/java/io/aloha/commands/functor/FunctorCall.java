package io.aloha.commands.functor;

import io.aloha.cluster.wire.Decoder;
import io.aloha.store.ByteWindow;
import io.aloha.store.HashedKey;
import io.aloha.store.KeyEntry;
import io.aloha.store.Store;
import org.jspecify.annotations.Nullable;

/**
 * One operation as its functor sees it: its body, its key, the time, and where to answer. Its
 * references are stored only when they change, as each store costs the collector's barrier.
 */
final class FunctorCall {
  private static final ByteWindow NOTHING = new ByteWindow();

  final Store store;
  final ResultWriter answer = new ResultWriter();
  final PaddingLimit padding = new PaddingLimit();
  Decoder body = new Decoder();

  /** The epoch whose end a read sees; {@link Store#LATEST} if the operation is stamped. */
  long asOf;

  long version;

  /** The epoch's time. */
  long timeMillis;

  /** For a read, the front end's clock if that is later; else the epoch's time. */
  long nowMillis;

  /** Where the next key is likely to be. */
  long seenAt;

  private final ByteWindow rest = new ByteWindow();
  private final byte[] digits = new byte[Decimal.MAX_BYTES];
  private HashedKey key;

  FunctorCall(Store store) {
    this.store = store;
    key = store.key(0, digits, 0, 0);
  }

  void readKey(int slot) {
    int length = body.length();
    HashedKey next = store.key(slot, body.array(), body.skip(length), length).seenAt(seenAt);
    if (!key.equals(next)) {
      key = next;
    }
  }

  /** The remainder of the body. */
  ByteWindow rest() {
    int length = body.remaining();
    return rest.wrap(body.array(), body.skip(length), length);
  }

  /** The key's entry, if it is alive at the epoch's time. */
  @Nullable KeyEntry find() {
    KeyEntry entry = store.find(key, asOf);
    // Only the epoch's time decides, never a node's clock, so replicas and replays agree.
    return entry == null || entry.isExpiredAt(timeMillis) ? null : entry;
  }

  void put(ByteWindow value, long expiryMillis) {
    store.put(key, version, value, expiryMillis);
  }

  void putInteger(long value, long expiryMillis) {
    int start = Decimal.format(value, digits, digits.length);
    put(rest.wrap(digits, start, digits.length - start), expiryMillis);
  }

  void patch(int offset, ByteWindow bytes, long expiryMillis) {
    store.patch(key, version, offset, bytes, expiryMillis);
  }

  /** Changes when an existing key expires, or deletes it if that time has come. */
  void expire(long expiryMillis) {
    if (expiryMillis <= timeMillis) {
      delete();
    } else {
      patch(0, NOTHING, expiryMillis);
    }
  }

  void persist() {
    patch(0, NOTHING, Store.NO_EXPIRY);
  }

  boolean delete() {
    return store.delete(key);
  }

  static long expiryOf(@Nullable KeyEntry entry) {
    return entry == null ? Store.NO_EXPIRY : entry.expiryMillis();
  }
}
