package io.aloha.engine.store;

import io.aloha.engine.membership.SlotMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;

/**
 * The keys between two flushes. Stripes of slots are dealt out to generations that share nothing,
 * so that each can be worked on by another thread. Their number shows in no result.
 */
final class Lanes {
  private static final int STRIPE_SLOTS = Index.GROUP_SLOTS;

  private final Generation[] lanes;
  private final Generation[] byStripe = new Generation[SlotMap.SLOTS / STRIPE_SLOTS];

  Lanes(int count, long seed, long epoch, BitSet concealed) {
    lanes = new Generation[count];
    Arrays.setAll(lanes, lane -> new Generation(seed, epoch, concealed));
    Arrays.setAll(byStripe, stripe -> lanes[stripe % count]);
  }

  static int laneOf(int slot, int count) {
    return count == 1 ? 0 : slot / STRIPE_SLOTS % count;
  }

  Generation of(int slot) {
    return byStripe[slot / STRIPE_SLOTS];
  }

  void forEach(Consumer<Generation> action) {
    for (Generation lane : lanes) {
      action.accept(lane);
    }
  }

  long sum(ToLongFunction<Generation> figure) {
    long sum = 0;
    for (Generation lane : lanes) {
      sum += figure.applyAsLong(lane);
    }
    return sum;
  }

  long soonestExpiry(long asOf) {
    long soonest = Long.MAX_VALUE;
    for (Generation lane : lanes) {
      soonest = Math.min(soonest, lane.soonestExpiry(asOf));
    }
    return soonest;
  }

  BitSet concealed(long asOf) {
    return lanes[0].concealed(asOf);
  }

  /** Returns the position at which the visitor stopped, or {@link Index#END}. */
  long walk(long asOf, long from, BitSet skippedSlots, Generation.Visitor visitor) {
    int stripeMask = (lanes.length == 1 ? SlotMap.SLOTS : STRIPE_SLOTS) - 1;
    long position = from;
    while (position < Index.END) {
      int slot = Hashes.slotAt(position);
      int endSlot = (slot | stripeMask) + 1;
      position = of(slot).walk(asOf, position, endSlot, skippedSlots, visitor);
      if (Hashes.slotAt(position) < endSlot) {
        return position;
      }
    }
    return Index.END;
  }
}
