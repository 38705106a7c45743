package io.aloha.engine.store;

/**
 * Brings the index cells and records of a group of keys into the processor's cache. One lookup is a
 * chain of misses, each waiting for the one before. Taking each step for all keys before the next
 * lets the misses overlap. It changes nothing in the store.
 */
public final class Prefetcher {
  private static final int GROUP_KEYS = 64;

  private static final int SMALL_RECORD_BYTES = 48;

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
    hashes[count++] = Hashes.ofKey(seed, bytes, offset, length);
  }

  /** Fetches the group, and starts the next. */
  public void fetch() {
    if (count > 1) {
      fetch(store.lanesAt(Store.LATEST));
    }
    count = 0;
  }

  private void fetch(Lanes lanes) {
    Table[] tables = new Table[count];
    int found = 0;
    for (int i = 0; i < count; i++) {
      Table root = lanes.of(slots[i]).root(slots[i]);
      if (root != null) {
        tables[found] = root.leaf(hashes[i]);
        slots[found] = slots[i];
        hashes[found++] = hashes[i];
      }
    }
    for (int i = 0; i < found; i++) {
      cells[i] = tables[i].home(hashes[i]);
    }
    long sum = 0;
    for (int i = 0; i < found; i++) {
      sum += tables[i].at(cells[i]);
    }
    int present = 0;
    for (int i = 0; i < found; i++) {
      addresses[present] = tables[i].firstAddress(hashes[i], cells[i]);
      slots[present] = slots[i];
      present += addresses[present] == Slabs.NONE ? 0 : 1;
    }
    for (int i = 0; i < present; i++) {
      Slabs slabs = lanes.of(slots[i]).slabs();
      byte[] page = slabs.page(addresses[i]);
      int at = slabs.offset(addresses[i]);
      sum += page[at] + page[Math.min(at + SMALL_RECORD_BYTES, page.length) - 1];
    }
    touched = sum;
  }

  /**
   * Fetches the versions of these index entries, back to those that lie before {@code undoStart}.
   * It uses the array up.
   */
  static void fetchVersions(long[] entries, Slabs slabs, UndoLog undo, long undoStart) {
    int open = entries.length;
    for (int i = 0; i < open; i++) {
      long address = Table.addressOf(entries[i]);
      entries[i] = Records.previous(slabs.page(address), slabs.offset(address));
    }
    while (open > 1) {
      int older = 0;
      for (int i = 0; i < open; i++) {
        entries[older] = entries[i];
        older += entries[i] >= undoStart ? 1 : 0;
      }
      open = older;
      for (int i = 0; i < open; i++) {
        entries[i] = Records.previous(undo.page(entries[i]), UndoLog.offset(entries[i]));
      }
    }
  }
}
