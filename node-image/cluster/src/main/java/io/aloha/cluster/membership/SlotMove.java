package io.aloha.cluster.membership;

import java.util.BitSet;
import java.util.List;

/** Slots that one partition is copying to another. The source owns them until the move ends. */
public record SlotMove(int source, int target, List<SlotMap.Range> ranges) {
  public SlotMove {
    ranges = List.copyOf(ranges);
  }

  /** How many slots move. */
  public int slots() {
    return ranges.stream().mapToInt(SlotMap.Range::size).sum();
  }

  public BitSet bits() {
    BitSet bits = new BitSet(SlotMap.SLOTS);
    ranges.forEach(range -> bits.set(range.first(), range.last() + 1));
    return bits;
  }

  @Override
  public String toString() {
    return slots() + " slots from partition " + source + " to " + target;
  }
}
