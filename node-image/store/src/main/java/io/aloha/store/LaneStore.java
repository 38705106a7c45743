package io.aloha.store;

import static java.util.Objects.requireNonNull;

import io.aloha.store.EpochMarks.Mark;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * One lane's keys between two flushes, with their history. The newest version of a key is changed
 * in place, after its first change in an epoch has copied it to the undo log.
 */
final class LaneStore {
  /** Stands for the epoch while a snapshot is loaded, which leaves no history. */
  static final long LOADING = Long.MIN_VALUE;

  private static final byte[] ABSENT = new byte[RecordLayout.HEADER];
  private static final int FIXED_BYTES = 1024;
  private static final int INDEX_BYTES_PER_KEY = 12;
  private static final int TOMBSTONES_AT_ONCE = 50_000;

  /** Sees the keys of one epoch in the order of their positions. */
  interface Visitor {
    /** Returns false to stop before this key. */
    boolean visit(long position, KeyEntry entry);
  }

  private final HeapMeter meter = new HeapMeter();
  private final SlabAllocator slabs = new SlabAllocator(meter);
  private final BlobPool blobs = new BlobPool(meter);
  private final KeyIndex index = new KeyIndex(meter, slabs);
  private final ExpiryQueue expiries = new ExpiryQueue(meter, slabs);
  private final UndoLog undo = new UndoLog(meter);
  private final EpochMarks history = new EpochMarks(meter);
  private final KeyEntry entry = new KeyEntry(slabs, undo, blobs);
  private final ByteWindow scratch = new ByteWindow();
  private final ContentHasher hasher = new ContentHasher();
  private final HashedKey moved;
  private final HashedKey expired;
  private long epoch;
  private BitSet concealed;
  private long size;
  private long liveBytes;
  private long digest;

  LaneStore(long seed, long epoch, BitSet concealed) {
    this.concealed = concealed;
    this.epoch = epoch;
    moved = new HashedKey(seed);
    expired = new HashedKey(seed);
  }

  long usedBytes() {
    return FIXED_BYTES + meter.bytes();
  }

  long size(long asOf) {
    Mark mark = history.after(asOf);
    return mark == null ? size : mark.size();
  }

  long digest(long asOf) {
    Mark mark = history.after(asOf);
    return mark == null ? digest : mark.digest();
  }

  long liveBytes() {
    return liveBytes;
  }

  BitSet concealed(long asOf) {
    Mark mark = history.after(asOf);
    return mark == null ? concealed : mark.concealed();
  }

  void conceal(BitSet slots) {
    if (epoch != LOADING) {
      mark();
    }
    concealed = slots;
    size = 0;
    liveBytes = 0;
    index.forEachRoot(
        (root, slot) -> {
          if (!slots.get(slot)) {
            size += root.liveKeys;
            liveBytes += root.liveBytes;
          }
        });
  }

  long expiring() {
    return expiries.size();
  }

  long soonestExpiry(long asOf) {
    Mark mark = history.after(asOf);
    return mark == null ? expiries.soonestMillis() : mark.soonestExpiry();
  }

  @Nullable KeyEntry find(HashedKey key, long asOf) {
    long address = index.find(key);
    if (address == SlabAllocator.NONE) {
      return null;
    }
    return resolve(address, asOf >= epoch ? Long.MAX_VALUE : history.undoStartAfter(asOf));
  }

  @Nullable IndexTable root(int slot) {
    return index.root(slot);
  }

  SlabAllocator slabs() {
    return slabs;
  }

  long longValues() {
    return blobs.count();
  }

  long walk(long asOf, long from, int endSlot, BitSet skippedSlots, Visitor visitor) {
    long undoStart = history.undoStartAfter(asOf);
    return index.walk(
        from,
        endSlot,
        skippedSlots,
        new KeyIndex.Visitor() {
          @Override
          public boolean visit(long position, long address) {
            KeyEntry found = resolve(address, undoStart);
            return found == null || visitor.visit(position, found);
          }

          @Override
          public void expect(long[] entries, int first, int end) {
            Prefetcher.fetchVersions(
                Arrays.copyOfRange(entries, first, end), slabs, undo, undoStart);
          }
        });
  }

  void beginEpoch(long next, long timeMillis) {
    epoch = next;
    while (expiries.soonestMillis() <= timeMillis) {
      long address = expiries.soonestAddress();
      expired.wrapRecord(slabs.page(address), SlabAllocator.offset(address));
      bury(expired, address);
    }
  }

  void put(HashedKey key, long version, ByteWindow value, long expiryMillis) {
    long old = index.find(key);
    long keyHash = ContentHasher.ofKey(key.name);
    long oldHash = hashOf(keyHash, old);
    long valueHash = hasher.ofValue(value.array(), value.offset(), value.length());
    long address =
        expiryMillis == Store.NO_EXPIRY && restamp(key, old, version, value.length())
            ? old
            : rewrite(key, old, version, RecordLayout.STRING, value.length(), expiryMillis);
    byte[] page = slabs.page(address);
    int at = SlabAllocator.offset(address);
    if (RecordLayout.hasBlob(page, at)) {
      int blob = blobs.add(value.copy());
      blobs.setHash(blob, valueHash);
      RecordLayout.putBlob(page, at, blob);
    } else {
      value.copyTo(page, RecordLayout.payload(page, at));
    }
    digest +=
        ContentHasher.ofRecord(keyHash, RecordLayout.STRING, version, expiryMillis, valueHash)
            - oldHash;
  }

  /** Overwrites part of a value, which it first pads with zeros as needed, and sets its expiry. */
  void patch(HashedKey key, long version, int offset, ByteWindow bytes, long expiryMillis) {
    long old = index.find(key);
    KeyEntry current = old == SlabAllocator.NONE ? null : resolve(old, Long.MAX_VALUE);
    ByteWindow value = current == null ? new ByteWindow() : current.value();
    int oldLength = value.length();
    int length = Math.max(oldLength, offset + bytes.length());
    if (oldLength <= RecordLayout.MAX_INLINE_BYTES) {
      put(key, version, patchedCopy(value, offset, bytes, length), expiryMillis);
      return;
    }
    int blob = RecordLayout.blob(slabs.page(old), SlabAllocator.offset(old));
    long keyHash = ContentHasher.ofKey(key.name);
    long oldHash = hashOf(keyHash, old);
    int from = Math.min(offset, oldLength);
    int end = offset + bytes.length();
    long untouchedHash =
        blobs.hash(blob) - hasher.ofBlocks(blobs.get(blob), 0, oldLength, from, end);
    blobs.retain(blob);
    long address = rewrite(key, old, version, RecordLayout.STRING, length, expiryMillis);
    byte[] array = blobs.get(blob);
    boolean overwrites = offset < oldLength && bytes.length() > 0;
    if (length > array.length || (overwrites && blobs.isShared(blob))) {
      int slack = length > oldLength ? length / 4 : 0;
      array = Arrays.copyOf(array, Math.min(length + slack, Store.MAX_VALUE_BYTES));
      blobs.release(blob);
      blob = blobs.add(array);
    }
    bytes.copyTo(array, offset);
    RecordLayout.putBlob(slabs.page(address), SlabAllocator.offset(address), blob);
    blobs.setHash(blob, untouchedHash + hasher.ofBlocks(array, 0, length, from, end));
    digest += hashOf(keyHash, address) - oldHash;
  }

  /** What the record at that address adds to the digest. */
  private long hashOf(long keyHash, long address) {
    if (address == SlabAllocator.NONE) {
      return 0;
    }
    byte[] page = slabs.page(address);
    int at = SlabAllocator.offset(address);
    if (!RecordLayout.isLive(page, at)) {
      return 0;
    }
    long valueHash =
        RecordLayout.hasBlob(page, at)
            ? blobs.hash(RecordLayout.blob(page, at))
            : hasher.ofValue(
                page, RecordLayout.payload(page, at), RecordLayout.valueLength(page, at));
    return ContentHasher.ofRecord(
        keyHash,
        RecordLayout.type(page, at),
        RecordLayout.version(page, at),
        RecordLayout.expiry(page, at),
        valueHash);
  }

  boolean delete(HashedKey key) {
    long address = index.find(key);
    boolean live = address != SlabAllocator.NONE && resolve(address, Long.MAX_VALUE) != null;
    if (live) {
      bury(key, address);
    }
    return live;
  }

  /** Many deleted keys take several calls, so that none stalls the node. */
  void collect(long limit) {
    if (history.reachesBackTo(limit)) {
      long horizon = history.within(TOMBSTONES_AT_ONCE, limit);
      long undoStart = history.undoStartAfter(horizon);
      history.dropThrough(horizon, mark -> reclaim(mark, undoStart));
      undo.dropBefore(undoStart);
    }
  }

  private @Nullable KeyEntry resolve(long address, long undoStart) {
    entry.resolve(address, undoStart);
    return entry.isLive() ? entry : null;
  }

  private ByteWindow patchedCopy(ByteWindow value, int offset, ByteWindow bytes, int length) {
    byte[] array = scratch.array();
    if (array.length < length) {
      array = new byte[length > RecordLayout.MAX_INLINE_BYTES ? length : 2 * length];
    }
    value.copyTo(array, 0);
    Arrays.fill(array, value.length(), length, (byte) 0);
    bytes.copyTo(array, offset);
    return (length > RecordLayout.MAX_INLINE_BYTES ? new ByteWindow() : scratch)
        .wrap(array, 0, length);
  }

  private void bury(HashedKey key, long address) {
    mark().tombstones().add(key.position());
    digest -= hashOf(ContentHasher.ofKey(key.name), address);
    rewrite(key, address, 0, RecordLayout.TOMBSTONE, 0, Store.NO_EXPIRY);
  }

  /** Does what {@link #rewrite} would, if only the version and a short value's bytes change. */
  private boolean restamp(HashedKey key, long address, long version, int valueLength) {
    byte[] page = slabs.page(address);
    int at = SlabAllocator.offset(address);
    long shape = RecordLayout.shape(RecordLayout.STRING, key, valueLength, false);
    if (address == SlabAllocator.NONE
        || RecordLayout.shapeAt(page, at) != shape
        || RecordLayout.hasBlob(page, at)) {
      return false;
    }
    RecordLayout.putHeader(page, at, preserve(address), version, shape);
    return true;
  }

  /** Makes the key's newest record, all but its payload, and returns its address. */
  private long rewrite(
      HashedKey key, long old, long version, int type, int valueLength, long expiryMillis) {
    long previous = preserve(old);
    long oldBytes =
        old == SlabAllocator.NONE
            ? 0
            : RecordLayout.liveBytes(slabs.page(old), SlabAllocator.offset(old));
    int rank = old == SlabAllocator.NONE ? -1 : retire(old);
    boolean expires = expiryMillis != Store.NO_EXPIRY;
    long shape = RecordLayout.shape(type, key, valueLength, expires);
    boolean inPlace = old != SlabAllocator.NONE && slabs.suits(old, RecordLayout.size(shape));
    long address = inPlace ? old : slabs.allocate(RecordLayout.size(shape));
    byte[] page = slabs.page(address);
    int at = SlabAllocator.offset(address);
    RecordLayout.putHeader(page, at, previous, version, shape);
    if (expires) {
      RecordLayout.putExpiry(page, at, expiryMillis);
      if (rank < 0) {
        expiries.add(expiryMillis, address);
      } else {
        expiries.update(rank, expiryMillis, address);
      }
    } else if (rank >= 0) {
      expiries.remove(rank);
    }
    if (!inPlace) {
      key.name.copyTo(page, at + RecordLayout.HEADER);
      if (old == SlabAllocator.NONE) {
        index.insert(key, address);
      } else {
        index.move(key, old, address);
        free(old);
      }
    }
    count(key.slot, oldBytes, RecordLayout.liveBytes(page, at));
    return address;
  }

  /** Accounts for a record's change in size, where 0 stands for a missing key. */
  private void count(int slot, long oldBytes, long newBytes) {
    if (newBytes != oldBytes) {
      int keys = Long.signum(newBytes) - Long.signum(oldBytes);
      long bytes = newBytes - oldBytes + (long) keys * INDEX_BYTES_PER_KEY;
      IndexTable root = requireNonNull(index.root(slot));
      root.liveKeys += keys;
      root.liveBytes += bytes;
      if (!concealed.get(slot)) {
        size += keys;
        liveBytes += bytes;
      }
    }
  }

  /** Keeps the version that earlier epochs see, and returns its place in the undo log. */
  private long preserve(long address) {
    if (epoch == LOADING) {
      return 0;
    }
    Mark mark = mark();
    if (address == SlabAllocator.NONE) {
      return mark.undoStart();
    }
    byte[] page = slabs.page(address);
    int at = SlabAllocator.offset(address);
    if (RecordLayout.previous(page, at) >= mark.undoStart()) {
      return RecordLayout.previous(page, at);
    }
    if (RecordLayout.hasBlob(page, at)) {
      blobs.retain(RecordLayout.blob(page, at));
      mark.blobs().add(RecordLayout.blob(page, at));
    }
    return undo.append(page, at, RecordLayout.size(page, at));
  }

  /** Lets go of what a record that is about to change refers to. Returns its expiry rank, or -1. */
  private int retire(long address) {
    byte[] page = slabs.page(address);
    int at = SlabAllocator.offset(address);

    if (RecordLayout.hasBlob(page, at)) {
      blobs.release(RecordLayout.blob(page, at));
    }
    return RecordLayout.expires(page, at) ? RecordLayout.rank(page, at) : -1;
  }

  private Mark mark() {
    Mark mark = history.current(epoch);
    if (mark != null) {
      return mark;
    }
    long undoStart = undo.append(ABSENT, 0, ABSENT.length);
    return history.begin(epoch, undoStart, size, digest, expiries.soonestMillis(), concealed);
  }

  private void free(long address) {
    long from = slabs.free(address);
    if (from != SlabAllocator.NONE) {
      byte[] page = slabs.page(address);
      int at = SlabAllocator.offset(address);
      index.move(moved.wrapRecord(page, at), from, address);
      if (RecordLayout.expires(page, at)) {
        expiries.moved(RecordLayout.rank(page, at), address);
      }
    }
  }

  private void reclaim(Mark mark, long undoStart) {
    for (int i = 0; i < mark.blobs().size(); i++) {
      blobs.release((int) mark.blobs().get(i));
    }
    for (int i = mark.tombstones().size() - 1; i >= 0; i--) {
      long position = mark.tombstones().get(i);
      long address = index.findTombstone(position, undoStart);
      if (address != SlabAllocator.NONE) {
        index.remove(position, address);
        free(address);
      }
    }
  }
}
