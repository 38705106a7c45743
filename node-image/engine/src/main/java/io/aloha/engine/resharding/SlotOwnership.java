package io.aloha.engine.resharding;

import static java.util.Objects.requireNonNull;

import io.aloha.cluster.membership.SlotLayout;
import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.membership.SlotMove;
import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.LayoutCodec;
import io.aloha.engine.partition.CopiedKey;
import io.aloha.store.Store;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Which slots a partition has, and has had. Its record is in the hidden store, so that checkpoints
 * and learners carry it. A partition that no layout has needed yet has none.
 */
public final class SlotOwnership {
  private static final CopiedKey RECORD = new CopiedKey(0, new byte[] {'p'});
  private static final long NEVER = Long.MAX_VALUE;

  private final int partition;
  private final Store data;
  private final Store hidden;

  /** From each epoch on, the slots of which it has every key. */
  private final TreeMap<Long, BitSet> whole = new TreeMap<>();

  private @Nullable SlotLayout layout;
  private long changedEpoch;
  private long ownedSince;

  /** The last epoch in which some partition lost its last slot. */
  private long emptiedEpoch;

  /**
   * Before this epoch, some keys were on a partition that no longer gets operations, or were given
   * up.
   */
  private long completeSince;

  private boolean copied;
  private long copyCursor = SlotWalk.END;
  private long sweepCursor = SlotWalk.END;

  /** The slots that it has lost, and may still have keys of. */
  private BitSet unswept = new BitSet();

  public SlotOwnership(int partition, Store data, Store hidden) {
    this.partition = partition;
    this.data = data;
    this.hidden = hidden;
  }

  /** Takes up the record that a snapshot has brought, if it has. */
  public void load() {
    Decoder in = RECORD.read(hidden);
    if (in != null) {
      layout = in.flag() ? LayoutCodec.read(in) : null;
      changedEpoch = in.number();
      ownedSince = in.number();
      emptiedEpoch = in.number();
      completeSince = in.number();
      copied = in.flag();
      copyCursor = in.number();
      sweepCursor = in.number();
      unswept = BitSet.valueOf(in.sized());
      if (layout != null) {
        show(0);
      }
    }
  }

  private void save() {
    Encoder out = new Encoder().flag(layout != null);
    if (layout != null) {
      LayoutCodec.write(layout, out);
    }
    out.number(changedEpoch).number(ownedSince).number(emptiedEpoch).number(completeSince);
    RECORD.write(
        hidden,
        out.flag(copied)
            .number(copyCursor)
            .number(sweepCursor)
            .sized(unswept.toByteArray())
            .finish());
  }

  /**
   * After a forced recovery, what it has at that epoch does not follow from what others saw before.
   */
  public void breakHistory(long epoch) {
    completeSince = epoch + 1;
    save();
  }

  /** Takes up a layout at the start of the current epoch, and says whether it is a new one. */
  boolean follow(SlotLayout next) {
    SlotLayout before = layout;
    if (before == null ? partition >= next.needed() : before.version() == next.version()) {
      return false;
    }
    long epoch = data.epoch();
    boolean owns = partition < next.slots().owners();
    if (before == null) {
      ownedSince = owns ? 0 : NEVER;
    } else {
      ownedSince = owns ? Math.min(ownedSince, epoch) : ownedSince;
      emptiedEpoch = next.slots().owners() < before.slots().owners() ? epoch : emptiedEpoch;
      completeSince =
          next.slots().partitions() < before.slots().partitions()
              ? Math.max(emptiedEpoch, completeSince)
              : completeSince;
      unswept.or(kept());
    }
    layout = next;
    unswept.andNot(kept());
    sweepCursor = unswept.isEmpty() ? SlotWalk.END : 0;
    changedEpoch = epoch;
    copied = false;
    copyCursor = next.move() != null && next.move().source() == partition ? 0 : SlotWalk.END;
    show(epoch);
    save();
    return true;
  }

  private void show(long epoch) {
    BitSet owned = requireNonNull(layout).slots().slotsOf(partition);
    BitSet concealed = (BitSet) owned.clone();
    concealed.flip(0, SlotMap.SLOTS);
    data.conceal(concealed);
    if (copied) {
      owned.or(incoming());
    }
    whole.put(epoch, owned);
  }

  /** The slots that are being copied to it. */
  BitSet incoming() {
    SlotMove move = layout == null ? null : layout.move();
    return move != null && move.target() == partition ? move.bits() : new BitSet();
  }

  private BitSet kept() {
    BitSet slots = requireNonNull(layout).slots().slotsOf(partition);
    slots.or(incoming());
    return slots;
  }

  BitSet unswept() {
    return unswept;
  }

  long copyCursor() {
    return copyCursor;
  }

  void copiedTo(long cursor) {
    copyCursor = cursor;
    save();
  }

  long sweepCursor() {
    return sweepCursor;
  }

  void sweptTo(long cursor) {
    sweepCursor = cursor;
    if (cursor == SlotWalk.END) {
      unswept.clear();
    }
    save();
  }

  /** As the target, it has every key of the move from the end of the current epoch on. */
  void receivedAll() {
    if (!copied) {
      copied = true;
      changedEpoch = data.epoch();
      show(changedEpoch);
      save();
    }
  }

  public void forgetBefore(long epoch) {
    while (whole.size() > 1 && requireNonNull(whole.higherKey(whole.firstKey())) <= epoch) {
      whole.pollFirstEntry();
    }
  }

  /** Whether it had every key of the slot at the end of that epoch. */
  public boolean hadWhole(int slot, long epoch) {
    Map.Entry<Long, BitSet> then = whole.floorEntry(epoch);
    return then == null ? ownedSince == 0 : then.getValue().get(slot);
  }

  /** The first epoch in which it owned a slot. Of earlier ones it has nothing to tell. */
  public long ownedSince() {
    return ownedSince;
  }

  /** Whether the partitions that now get operations held all keys at the end of that epoch. */
  public boolean isCompleteAt(long epoch) {
    return epoch >= completeSince;
  }

  /**
   * Whether it needs more epochs. Before a partition is removed, a cap must be on every disk that
   * says that nobody needs it, or a cold start would settle its epochs again without it.
   */
  public boolean hasPendingWork(Cap computed) {
    return copyCursor != SlotWalk.END
        || sweepCursor != SlotWalk.END
        || (layout != null && layout.isRetiring() && computed.known().horizon() < changedEpoch);
  }

  /** 0 while it has no layout. */
  public long layoutVersion() {
    return layout == null ? 0 : layout.version();
  }

  public long changedEpoch() {
    return changedEpoch;
  }

  public boolean isCopied() {
    return copied;
  }
}
