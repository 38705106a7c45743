package io.aloha.store;

import io.aloha.cluster.membership.SlotMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;

/**
 * The keys between two flushes. Stripes of slots are divided among lane stores that share nothing,
 * so that each can be worked on by another thread. Their number shows in no result.
 */
final class StoreLanes {
  private static final int STRIPE_SLOTS = KeyIndex.GROUP_SLOTS;

  private final LaneStore[] lanes;
  private final LaneStore[] byStripe = new LaneStore[SlotMap.SLOTS / STRIPE_SLOTS];

  StoreLanes(int count, long seed, long epoch, BitSet concealed) {
    lanes = new LaneStore[count];
    Arrays.setAll(lanes, lane -> new LaneStore(seed, epoch, concealed));
    Arrays.setAll(byStripe, stripe -> lanes[stripe % count]);
  }

  static int laneOf(int slot, int count) {
    return count == 1 ? 0 : slot / STRIPE_SLOTS % count;
  }

  LaneStore of(int slot) {
    return byStripe[slot / STRIPE_SLOTS];
  }

  void forEach(Consumer<LaneStore> action) {
    for (LaneStore lane : lanes) {
      action.accept(lane);
    }
  }

  long sum(ToLongFunction<LaneStore> figure) {
    long sum = 0;
    for (LaneStore lane : lanes) {
      sum += figure.applyAsLong(lane);
    }
    return sum;
  }

  long soonestExpiry(long asOf) {
    long soonest = Long.MAX_VALUE;
    for (LaneStore lane : lanes) {
      soonest = Math.min(soonest, lane.soonestExpiry(asOf));
    }
    return soonest;
  }

  BitSet concealed(long asOf) {
    return lanes[0].concealed(asOf);
  }

  /** Returns the position at which the visitor stopped, or {@link KeyIndex#END}. */
  long walk(long asOf, long from, BitSet skippedSlots, LaneStore.Visitor visitor) {
    int stripeMask = (lanes.length == 1 ? SlotMap.SLOTS : STRIPE_SLOTS) - 1;
    long position = from;
    while (position < KeyIndex.END) {
      int slot = KeyHasher.slotAt(position);
      int endSlot = (slot | stripeMask) + 1;
      position = of(slot).walk(asOf, position, endSlot, skippedSlots, visitor);
      if (KeyHasher.slotAt(position) < endSlot) {
        return position;
      }
    }
    return KeyIndex.END;
  }
}
