package io.aloha.engine.store;

import io.aloha.engine.membership.SlotMap;
import java.util.BitSet;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** Finds the newest record of a key. Each slot that has keys has a {@link Table} of its own. */
final class Index {
  static final long END = Hashes.position(SlotMap.SLOTS, 0);

  static final int GROUP_SLOTS = 128;
  private static final int EXPECTED_AT_ONCE = 64;

  /** Sees records in the order of their positions. */
  interface Visitor {
    /** Returns false to stop before this record. */
    boolean visit(long position, long address);

    /** Announces the entries whose records it may see next. */
    void expect(long[] entries, int from, int end);
  }

  private final Meter meter;
  private final Slabs slabs;
  private final Table[][] groups = new Table[SlotMap.SLOTS / GROUP_SLOTS][];

  Index(Meter meter, Slabs slabs) {
    this.meter = meter;
    this.slabs = slabs;
  }

  /** A key has one record at most, so whichever record bears its slot and name is the right one. */
  long find(Key key) {
    if (!slabs.holds(key.seenAt) || !isOf(key, key.seenAt)) {
      key.seenAt = probe(key);
    }
    return key.seenAt;
  }

  private long probe(Key key) {
    Table root = root(key.slot);
    if (root != null) {
      int hash = key.hash();
      Table table = root.leaf(hash);
      for (int cell = table.home(hash); table.at(cell) != 0; cell = table.next(cell)) {
        long address = Table.addressOf(table.at(cell));
        if (Table.hashOf(table.at(cell)) == hash && isOf(key, address)) {
          return address;
        }
      }
    }
    return Slabs.NONE;
  }

  private boolean isOf(Key key, long address) {
    return Records.hasKey(slabs.page(address), Slabs.offset(address), key);
  }

  /** A tombstone at this position whose previous version lies before {@code undoPosition}. */
  long findTombstone(long position, long undoPosition) {
    Table root = root(Hashes.slotAt(position));
    if (root != null) {
      int hash = Hashes.hashAt(position);
      Table table = root.leaf(hash);
      for (int cell = table.home(hash); table.at(cell) != 0; cell = table.next(cell)) {
        long address = Table.addressOf(table.at(cell));
        if (Table.hashOf(table.at(cell)) == hash
            && !Records.isLive(slabs.page(address), Slabs.offset(address))
            && Records.previous(slabs.page(address), Slabs.offset(address)) < undoPosition) {
          return address;
        }
      }
    }
    return Slabs.NONE;
  }

  void insert(Key key, long address) {
    if (groups[key.slot / GROUP_SLOTS] == null) {
      groups[key.slot / GROUP_SLOTS] = new Table[GROUP_SLOTS];
      meter.add(GROUP_SLOTS * Integer.BYTES);
    }
    Table[] group = groups[key.slot / GROUP_SLOTS];
    if (group[key.slot % GROUP_SLOTS] == null) {
      group[key.slot % GROUP_SLOTS] = new Table(0, 1, meter);
    }
    group[key.slot % GROUP_SLOTS].leaf(key.hash()).insert(Table.entry(key.hash(), address), meter);
  }

  void move(Key key, long from, long to) {
    Table table = groups[key.slot / GROUP_SLOTS][key.slot % GROUP_SLOTS].leaf(key.hash());
    table.replace(Table.entry(key.hash(), from), Table.entry(key.hash(), to));
  }

  void remove(long position, long address) {
    int slot = Hashes.slotAt(position);
    Table[] group = groups[slot / GROUP_SLOTS];
    Table root = group[slot % GROUP_SLOTS];
    root.remove(Table.entry(Hashes.hashAt(position), address), meter);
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
    long end = Hashes.position(endSlot, 0);
    long position = from;
    while (position < end) {
      int slot = Hashes.slotAt(position);
      if (skippedSlots.get(slot)) {
        position = Hashes.position(skippedSlots.nextClearBit(slot), 0);
        continue;
      }
      Table root = root(slot);
      if (root == null) {
        position = Hashes.position(nextUsed(slot, endSlot), 0);
        continue;
      }
      int hash = Hashes.hashAt(position);
      Table table = root.leaf(hash);
      long[] sorted = table.sortedFrom(hash);
      for (int i = 0; i < sorted.length; i++) {
        if (i % EXPECTED_AT_ONCE == 0) {
          visitor.expect(sorted, i, Math.min(sorted.length, i + EXPECTED_AT_ONCE));
        }
        long entry = sorted[i];
        long found = Hashes.position(slot, Table.hashOf(entry));
        if (!visitor.visit(found, Table.addressOf(entry))) {
          return found;
        }
      }
      position = Hashes.position(slot, 0) + table.endOfRange(hash);
    }
    return end;
  }

  void forEachRoot(ObjIntConsumer<Table> visitor) {
    for (int group = 0; group < groups.length; group++) {
      for (int i = 0; groups[group] != null && i < GROUP_SLOTS; i++) {
        if (groups[group][i] != null) {
          visitor.accept(groups[group][i], group * GROUP_SLOTS + i);
        }
      }
    }
  }

  @Nullable Table root(int slot) {
    Table[] group = groups[slot / GROUP_SLOTS];
    return group == null ? null : group[slot % GROUP_SLOTS];
  }
}
