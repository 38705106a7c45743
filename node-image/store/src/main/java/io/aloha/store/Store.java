package io.aloha.store;

import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.wire.Decoder;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * One partition's keys. Writes belong to the current epoch; reads see the end of any epoch from the
 * horizon on. It is for one thread, except that keys of different {@linkplain #laneOf lanes} may be
 * found and written at once while nobody {@linkplain #listen listens}.
 */
public final class Store {
  public static final int MAX_KEY_BYTES = 64 << 10;
  public static final int MAX_VALUE_BYTES = 32 << 20;
  public static final int SHORT_VALUE_BYTES = RecordLayout.MAX_INLINE_BYTES;
  public static final long NO_EXPIRY = -1;

  /** As the epoch of a read: everything written so far. */
  public static final long LATEST = Long.MAX_VALUE;

  /** A scan cursor is a slot followed by this many bits. */
  public static final int CURSOR_HASH_BITS = KeyHasher.BITS - KeyHasher.SEEDED_BITS;

  /** The scan cursor past every key. */
  public static final long END_CURSOR = KeyIndex.END >>> KeyHasher.SEEDED_BITS;

  /** Sees keys in the order of their cursors, which is the same in every store. */
  public interface Visitor {
    /** Returns false to stop before this key. Several keys may share a cursor. */
    boolean visit(long cursor, KeyEntry entry);
  }

  /** Hears of each write before it is made, but not of expiry. */
  public interface Listener {
    void changing(int slot, ByteWindow key);

    void clearing();
  }

  static final BitSet NO_SLOTS = new BitSet();

  private record Flushed(StoreLanes lanes, long inEpoch) {}

  private final long seed;
  private final HashedKey[] keys;
  private final Deque<Flushed> flushed = new ArrayDeque<>(1);
  private StoreLanes current;
  private @Nullable Listener listener;
  private long flushedBytes;
  private long epoch = LaneStore.LOADING;
  private long timeMillis;
  private long horizon = Long.MIN_VALUE;

  /** The seed keeps chosen keys from colliding. Replicas need not share it. */
  public Store(long hashSeed) {
    this(hashSeed, 1);
  }

  /** Nor need they share the number of lanes. */
  public Store(long hashSeed, int lanes) {
    seed = hashSeed;
    keys = new HashedKey[lanes];
    Arrays.setAll(keys, lane -> new HashedKey(seed));
    current = new StoreLanes(lanes, seed, epoch, NO_SLOTS);
  }

  public int laneOf(int slot) {
    return StoreLanes.laneOf(slot, keys.length);
  }

  /** Adds a chunk of a {@link StoreSnapshot}, before the first epoch. */
  public void load(Decoder chunk) {
    if (epoch != LaneStore.LOADING) {
      throw new IllegalStateException("a snapshot cannot be loaded in epoch " + epoch);
    }
    StoreSnapshot.load(chunk, this);
  }

  /** Starts a later epoch, and in it deletes every key whose expiry has come. */
  public void beginEpoch(long next, long nextTimeMillis) {
    if (next <= epoch) {
      throw new IllegalStateException("epoch " + next + " cannot follow epoch " + epoch);
    }
    epoch = next;
    timeMillis = nextTimeMillis;
    current.forEach(lane -> lane.beginEpoch(next, nextTimeMillis));
  }

  public long epoch() {
    return epoch;
  }

  /** The current epoch's time. */
  public long timeMillis() {
    return timeMillis;
  }

  /** Frees what only reads below this epoch could see. */
  public void collect(long newHorizon) {
    horizon = Math.max(horizon, newHorizon);
    while (!flushed.isEmpty() && flushed.getFirst().inEpoch() <= horizon) {
      flushedBytes -= flushed.removeFirst().lanes().sum(LaneStore::usedBytes);
    }
    current.forEach(lane -> lane.collect(horizon));
  }

  /** The heap that records, indexes and old versions take. */
  public long usedBytes() {
    return current.sum(LaneStore::usedBytes) + flushedBytes;
  }

  /** About the heap that the present keys take, less those that are concealed. */
  public long liveBytes() {
    return current.sum(LaneStore::liveBytes);
  }

  /**
   * Leaves the keys of exactly these slots out of sizes and scans, from the current epoch on. The
   * set must not change afterwards.
   */
  public void conceal(BitSet slots) {
    current.forEach(lane -> lane.conceal(slots));
  }

  public void listen(@Nullable Listener next) {
    listener = next;
  }

  public boolean hasListener() {
    return listener != null;
  }

  /**
   * Whether any value that a read at that epoch could meet is longer than {@link
   * #SHORT_VALUE_BYTES}.
   */
  public boolean hasLongValues(long asOf) {
    return lanesAt(asOf).sum(LaneStore::longValues) > 0;
  }

  private void changing(HashedKey target) {
    if (listener != null) {
      listener.changing(target.slot, target.name);
    }
  }

  public long size() {
    return size(LATEST);
  }

  public long size(long asOf) {
    return lanesAt(asOf).sum(lane -> lane.size(asOf));
  }

  /** How many of the present keys have an expiry, concealed or not. */
  public long expiring() {
    return current.sum(LaneStore::expiring);
  }

  /** When the next key expires, or {@link Long#MAX_VALUE}. */
  public long nextExpiryMillis() {
    return nextExpiryMillis(LATEST);
  }

  public long nextExpiryMillis(long asOf) {
    return lanesAt(asOf).soonestExpiry(asOf);
  }

  /** The same for the lane of that slot alone. */
  public long nextExpiryMillis(long asOf, int slot) {
    return lanesAt(asOf).of(slot).soonestExpiry(asOf);
  }

  /** Prepares a key for the calls below. The result is valid until this is called again. */
  public HashedKey key(int slot, byte[] bytes, int offset, int length) {
    requireAtMost(length, MAX_KEY_BYTES, "key");
    return keys[laneOf(slot)].wrap(slot, bytes, offset, length);
  }

  public Prefetcher newPrefetcher() {
    return new Prefetcher(this, seed);
  }

  public @Nullable KeyEntry find(HashedKey wanted, long asOf) {
    return lanesAt(asOf).of(wanted.slot).find(wanted, asOf);
  }

  /** Sets a value, whose bytes must not be the store's own. */
  public void put(HashedKey target, long version, ByteWindow value, long expiryMillis) {
    requireAtMost(value.length(), MAX_VALUE_BYTES, "value");
    changing(target);
    current.of(target.slot).put(target, version, value, expiryMillis);
  }

  /**
   * Overwrites a value from an offset on, padding it with zeros as needed, and sets its expiry. A
   * missing key counts as empty.
   */
  public void patch(
      HashedKey target, long version, int offset, ByteWindow bytes, long expiryMillis) {
    requireAtMost((long) offset + bytes.length(), MAX_VALUE_BYTES, "value");
    changing(target);
    current.of(target.slot).patch(target, version, offset, bytes, expiryMillis);
  }

  /** Returns whether there was such a key. */
  public boolean delete(HashedKey target) {
    changing(target);
    return current.of(target.slot).delete(target);
  }

  /** Deletes every key, in constant time. */
  public void clear() {
    if (listener != null) {
      listener.clearing();
    }
    if (flushed.isEmpty() || flushed.getLast().inEpoch() != epoch) {
      flushed.addLast(new Flushed(current, epoch));
      flushedBytes += current.sum(LaneStore::usedBytes);
    }
    current = new StoreLanes(keys.length, seed, epoch, current.concealed(LATEST));
  }

  /** Returns the cursor at which the visitor stopped, or {@link #END_CURSOR}. */
  public long scan(long asOf, long cursor, Visitor visitor) {
    return walk(asOf, cursor, lanesAt(asOf).concealed(asOf), visitor);
  }

  /** Like {@link #scan}, but of the present keys in just these slots, concealed or not. */
  public long scanSlots(BitSet slots, long cursor, Visitor visitor) {
    BitSet others = (BitSet) slots.clone();
    others.flip(0, SlotMap.SLOTS);
    return walk(LATEST, cursor, others, visitor);
  }

  private long walk(long asOf, long cursor, BitSet skippedSlots, Visitor visitor) {
    int shift = KeyHasher.SEEDED_BITS;
    LaneStore.Visitor byPosition = (position, entry) -> visitor.visit(position >>> shift, entry);
    return lanesAt(asOf).walk(asOf, cursor << shift, skippedSlots, byPosition) >>> shift;
  }

  public StoreSnapshot snapshot(long asOf) {
    return new StoreSnapshot(this, asOf);
  }

  /**
   * A hash of every key, value, expiry and version, equal on replicas that agree. Each write keeps
   * it up to date, so asking reads no key.
   */
  public long digest(long asOf) {
    return lanesAt(asOf).sum(lane -> lane.digest(asOf));
  }

  /** What {@link #digest} must be, worked out by reading every key. */
  public long recomputeDigest(long asOf) {
    ContentHasher hasher = new ContentHasher();
    long[] sum = {0};
    walk(
        asOf,
        0,
        NO_SLOTS,
        (cursor, entry) -> {
          ByteWindow value = entry.value();
          sum[0] +=
              ContentHasher.ofRecord(
                  ContentHasher.ofKey(entry.key()),
                  entry.type(),
                  entry.version(),
                  entry.expiryMillis(),
                  hasher.ofValue(value.array(), value.offset(), value.length()));
          return true;
        });
    return sum[0];
  }

  StoreLanes lanesAt(long asOf) {
    // Those versions may have been freed, and a read must fail rather than see a newer
    // value.
    if (asOf < horizon) {
      throw new IllegalStateException("epoch " + asOf + " is below the horizon, " + horizon);
    }
    if (!flushed.isEmpty() && asOf < flushed.getLast().inEpoch()) {
      for (Flushed old : flushed) {
        if (asOf < old.inEpoch()) {
          return old.lanes();
        }
      }
    }
    return current;
  }

  private static void requireAtMost(long bytes, int most, String what) {
    if (bytes > most) {
      throw new IllegalArgumentException("a " + what + " of " + bytes + " bytes exceeds " + most);
    }
  }
}
