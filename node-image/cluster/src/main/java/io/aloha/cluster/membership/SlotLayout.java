package io.aloha.cluster.membership;

import org.jspecify.annotations.Nullable;

/**
 * Where the keys are. Back ends learn it from the caps, so that all change it at the same epoch.
 *
 * @param version the membership version that made it
 * @param needed the partitions below this number may hold something that the cluster needs. Any
 *     later one is new and empty, and may be dropped at any time.
 * @param paused only in a cap: the move copies no further keys in this epoch
 */
public record SlotLayout(
    long version, SlotMap slots, @Nullable SlotMove move, int needed, boolean paused) {
  public SlotLayout(long version, SlotMap slots, @Nullable SlotMove move, int needed) {
    this(version, slots, move, needed, false);
  }

  public SlotLayout withPaused(boolean pause) {
    return new SlotLayout(version, slots, move, needed, pause);
  }

  /** That of a new cluster. */
  public static SlotLayout of(SlotMap slots) {
    return new SlotLayout(1, slots, null, slots.partitions());
  }

  /** Whether some partition gets no more operations, but is not yet gone. */
  public boolean isRetiring() {
    return slots.partitions() < needed;
  }

  /** Whether exactly so many partitions share the slots evenly. */
  public boolean isBalancedOver(int partitions) {
    return move == null && needed == partitions && slots.slotsToMove(partitions) == 0;
  }
}
