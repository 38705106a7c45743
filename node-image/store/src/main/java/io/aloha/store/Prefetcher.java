package io.aloha.store;

/**
 * Brings the index cells and records of a group of keys into the processor's cache. One lookup is a
 * chain of misses, each waiting for the one before. Taking each step for all keys before the next
 * lets the misses overlap. It changes nothing in the store.
 */
public final class Prefetcher {
  private static final int GROUP_KEYS = 64;

  private static final int LINE_BYTES = 64;

  /** The processor itself fetches ahead in what is longer. */
  private static final int MOST_RECORD_BYTES = 512;

  private static final IndexTable NO_KEYS = new IndexTable(0, 1, new HeapMeter());

  private final Store store;
  private final long seed;
  private final int[] slots = new int[GROUP_KEYS];
  private final int[] hashes = new int[GROUP_KEYS];
  private final int[] cells = new int[GROUP_KEYS];
  private final long[] addresses = new long[GROUP_KEYS];
  private int count;

  /** What was read, kept so that the compiler does not drop the reads. */
  @SuppressWarnings("UnusedVariable")
  private long touched;

  Prefetcher(Store store, long seed) {
    this.store = store;
    this.seed = seed;
  }

  public boolean isFull() {
    return count == GROUP_KEYS;
  }

  /** Adds a key to a group that is not full. */
  public void add(int slot, byte[] bytes, int offset, int length) {
    slots[count] = slot;
    hashes[count++] = KeyHasher.ofKey(seed, bytes, offset, length);
  }

  /** Fetches the group, and starts the next. */
  public void fetch() {
    StoreLanes lanes = store.lanesAt(Store.LATEST);
    locate(lanes, count);
    touchRecords(lanes, count);
    count = 0;
  }

  /** Where the last group's key of that number seemed to be, for {@link HashedKey#seenAt(long)}. */
  public long placeOf(int key) {
    return addresses[key];
  }

  /** The loops are short, so that the processor has many of their rounds under way at once. */
  private void locate(StoreLanes lanes, int keys) {
    // A new array, as the collector makes each store of a reference into an old one wait.
    IndexTable[] tables = new IndexTable[keys];
    for (int i = 0; i < keys; i++) {
      IndexTable root = lanes.of(slots[i]).root(slots[i]);
      tables[i] = root == null ? NO_KEYS : root;
    }
    for (boolean descended = true; descended; ) {
      descended = false;
      for (int i = 0; i < keys; i++) {
        if (tables[i].isSplit()) {
          tables[i] = tables[i].half(hashes[i]);
          descended = true;
        }
      }
    }
    for (int i = 0; i < keys; i++) {
      cells[i] = tables[i].home(hashes[i]);
    }
    long sum = 0;
    for (int i = 0; i < keys; i++) {
      sum += tables[i].at(cells[i]);
    }
    touched = sum;
    for (int i = 0; i < keys; i++) {
      addresses[i] = tables[i].firstAddress(hashes[i], cells[i]);
    }
  }

  private void touchRecords(StoreLanes lanes, int keys) {
    long sum = 0;
    for (int i = 0; i < keys; i++) {
      SlabAllocator slabs = lanes.of(slots[i]).slabs();
      byte[] page = slabs.page(addresses[i]);
      int first = SlabAllocator.offset(addresses[i]);
      int last = first + Math.min(slabs.cellBytes(addresses[i]), MOST_RECORD_BYTES) - 1;
      sum += page[first] + page[last];
      for (int at = first + LINE_BYTES; at < last; at += LINE_BYTES) {
        sum += page[at];
      }
    }
    touched = sum;
  }

  /**
   * Fetches the versions of these index entries, back to those that lie before {@code undoStart}.
   * It uses the array up.
   */
  static void fetchVersions(long[] entries, SlabAllocator slabs, UndoLog undo, long undoStart) {
    int open = entries.length;
    for (int i = 0; i < open; i++) {
      long address = IndexTable.addressOf(entries[i]);
      entries[i] = RecordLayout.previous(slabs.page(address), SlabAllocator.offset(address));
    }
    while (open > 1) {
      int older = 0;
      for (int i = 0; i < open; i++) {
        entries[older] = entries[i];
        older += entries[i] >= undoStart ? 1 : 0;
      }
      open = older;
      for (int i = 0; i < open; i++) {
        entries[i] = RecordLayout.previous(undo.page(entries[i]), UndoLog.offset(entries[i]));
      }
    }
  }
}
