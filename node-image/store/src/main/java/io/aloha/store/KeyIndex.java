package io.aloha.store;

import io.aloha.cluster.membership.SlotMap;
import java.util.BitSet;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the newest record of a key. Each slot that has keys has a {@link IndexTable} of its own.
 */
final class KeyIndex {
  static final long END = KeyHasher.position(SlotMap.SLOTS, 0);

  static final int GROUP_SLOTS = 128;
  private static final int EXPECTED_AT_ONCE = 64;

  /** Sees records in the order of their positions. */
  interface Visitor {
    /** Returns false to stop before this record. */
    boolean visit(long position, long address);

    /** Announces the entries whose records it may see next. */
    void expect(long[] entries, int from, int end);
  }

  private final HeapMeter meter;
  private final SlabAllocator slabs;
  private final IndexTable[][] groups = new IndexTable[SlotMap.SLOTS / GROUP_SLOTS][];

  KeyIndex(HeapMeter meter, SlabAllocator slabs) {
    this.meter = meter;
    this.slabs = slabs;
  }

  /** A key has one record at most, so whichever record bears its slot and name is the right one. */
  long find(HashedKey key) {
    if (!slabs.holds(key.seenAt) || !isOf(key, key.seenAt)) {
      key.seenAt = probe(key);
    }
    return key.seenAt;
  }

  private long probe(HashedKey key) {
    IndexTable root = root(key.slot);
    if (root != null) {
      int hash = key.hash();
      IndexTable table = root.leaf(hash);
      for (int cell = table.home(hash); table.at(cell) != 0; cell = table.next(cell)) {
        long address = IndexTable.addressOf(table.at(cell));
        if (IndexTable.hashOf(table.at(cell)) == hash && isOf(key, address)) {
          return address;
        }
      }
    }
    return SlabAllocator.NONE;
  }

  private boolean isOf(HashedKey key, long address) {
    return RecordLayout.hasKey(slabs.page(address), SlabAllocator.offset(address), key);
  }

  /** A tombstone at this position whose previous version lies before {@code undoPosition}. */
  long findTombstone(long position, long undoPosition) {
    IndexTable root = root(KeyHasher.slotAt(position));
    if (root != null) {
      int hash = KeyHasher.hashAt(position);
      IndexTable table = root.leaf(hash);
      for (int cell = table.home(hash); table.at(cell) != 0; cell = table.next(cell)) {
        long address = IndexTable.addressOf(table.at(cell));
        if (IndexTable.hashOf(table.at(cell)) == hash
            && !RecordLayout.isLive(slabs.page(address), SlabAllocator.offset(address))
            && RecordLayout.previous(slabs.page(address), SlabAllocator.offset(address))
                < undoPosition) {
          return address;
        }
      }
    }
    return SlabAllocator.NONE;
  }

  void insert(HashedKey key, long address) {
    if (groups[key.slot / GROUP_SLOTS] == null) {
      groups[key.slot / GROUP_SLOTS] = new IndexTable[GROUP_SLOTS];
      meter.add(GROUP_SLOTS * Integer.BYTES);
    }
    IndexTable[] group = groups[key.slot / GROUP_SLOTS];
    if (group[key.slot % GROUP_SLOTS] == null) {
      group[key.slot % GROUP_SLOTS] = new IndexTable(0, 1, meter);
    }
    group[key.slot % GROUP_SLOTS]
        .leaf(key.hash())
        .insert(IndexTable.entry(key.hash(), address), meter);
  }

  void move(HashedKey key, long from, long to) {
    IndexTable table = groups[key.slot / GROUP_SLOTS][key.slot % GROUP_SLOTS].leaf(key.hash());
    table.replace(IndexTable.entry(key.hash(), from), IndexTable.entry(key.hash(), to));
  }

  void remove(long position, long address) {
    int slot = KeyHasher.slotAt(position);
    IndexTable[] group = groups[slot / GROUP_SLOTS];
    IndexTable root = group[slot % GROUP_SLOTS];
    root.remove(IndexTable.entry(KeyHasher.hashAt(position), address), meter);
    if (root.isEmpty()) {
      root.release(meter);
      group[slot % GROUP_SLOTS] = null;
    }
  }

  /** The first slot from this one on that has a table, or one from {@code endSlot} on. */
  private int nextUsed(int from, int endSlot) {
    int slot = from;
    while (slot < endSlot && root(slot) == null) {
      slot = (groups[slot / GROUP_SLOTS] == null ? slot | (GROUP_SLOTS - 1) : slot) + 1;
    }
    return slot;
  }

  /** Returns the position at which the visitor stopped, or else the first of {@code endSlot}. */
  long walk(long from, int endSlot, BitSet skippedSlots, Visitor visitor) {
    long end = KeyHasher.position(endSlot, 0);
    long position = from;
    while (position < end) {
      int slot = KeyHasher.slotAt(position);
      if (skippedSlots.get(slot)) {
        position = KeyHasher.position(skippedSlots.nextClearBit(slot), 0);
        continue;
      }
      IndexTable root = root(slot);
      if (root == null) {
        position = KeyHasher.position(nextUsed(slot, endSlot), 0);
        continue;
      }
      int hash = KeyHasher.hashAt(position);
      IndexTable table = root.leaf(hash);
      long[] sorted = table.sortedFrom(hash);
      for (int i = 0; i < sorted.length; i++) {
        if (i % EXPECTED_AT_ONCE == 0) {
          visitor.expect(sorted, i, Math.min(sorted.length, i + EXPECTED_AT_ONCE));
        }
        long entry = sorted[i];
        long found = KeyHasher.position(slot, IndexTable.hashOf(entry));
        if (!visitor.visit(found, IndexTable.addressOf(entry))) {
          return found;
        }
      }
      position = KeyHasher.position(slot, 0) + table.endOfRange(hash);
    }
    return end;
  }

  void forEachRoot(ObjIntConsumer<IndexTable> visitor) {
    for (int group = 0; group < groups.length; group++) {
      for (int i = 0; groups[group] != null && i < GROUP_SLOTS; i++) {
        if (groups[group][i] != null) {
          visitor.accept(groups[group][i], group * GROUP_SLOTS + i);
        }
      }
    }
  }

  @Nullable IndexTable root(int slot) {
    IndexTable[] group = groups[slot / GROUP_SLOTS];
    return group == null ? null : group[slot % GROUP_SLOTS];
  }
}
