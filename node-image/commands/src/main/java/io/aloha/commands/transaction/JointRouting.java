package io.aloha.commands.transaction;

import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Where a {@linkplain Operations#JOINT joint} operation runs. Its body starts with a list of slots,
 * of which the first one's partition answers. The front end puts this record in front of that body,
 * so that a log can be replayed without the slot map of its day.
 *
 * @param step which of its transaction's joint operations it is
 * @param participants each partition that gets it, in order
 * @param owners the partition of each slot in the list; the last may stand for every partition, and
 *     then has no entry
 */
public record JointRouting(int step, List<Integer> participants, List<Integer> owners) {
  /** Reads the list of slots at the start of a body. */
  public static JointRouting resolve(int step, Decoder body, SlotMap slots) {
    BitSet participants = new BitSet();
    int count = body.length();
    List<Integer> owners = new ArrayList<>(count);
    for (; count > 0; count--) {
      int slot = body.u16();
      if (slot == Operations.EVERY_PARTITION) {
        participants.set(0, slots.partitions());
      } else {
        int owner = slots.partitionOf(slot);
        owners.add(owner);
        participants.set(owner);
      }
    }
    List<Integer> listed = new ArrayList<>();
    for (int next = participants.nextSetBit(0);
        next >= 0;
        next = participants.nextSetBit(next + 1)) {
      listed.add(next);
    }
    return new JointRouting(step, listed, owners);
  }

  public static JointRouting read(Decoder in) {
    return new JointRouting(
        in.bounded(Integer.MAX_VALUE),
        in.list(JointRouting::readPartition),
        in.list(JointRouting::readPartition));
  }

  private static int readPartition(Decoder in) {
    return in.bounded(SlotMap.SLOTS);
  }

  public void write(Encoder out) {
    out.number(step)
        .list(participants, (partition, item) -> item.number(partition))
        .list(owners, (partition, item) -> item.number(partition));
  }
}
