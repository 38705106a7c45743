package io.aloha.engine.message;

import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.Slice;
import java.util.List;

/**
 * One partition's share of a batch.
 *
 * @param frontEnd the sender's identity
 * @param batch numbered from 1 without gaps; a number that was cut is used again, in a later epoch
 * @param partitions every partition that has a part of this batch
 * @param operations each a number to add to the running version, which starts at {@code
 *     firstVersion}, then the operation as its transaction framed it
 */
public record Part(
    long frontEnd,
    long batch,
    long epoch,
    long firstVersion,
    List<Integer> partitions,
    Slice operations)
    implements StoredRecord {
  static Part read(Decoder in) {
    return new Part(
        in.number(), in.number(), in.number(), in.number(), readPartitions(in), Slice.read(in));
  }

  static List<Integer> readPartitions(Decoder in) {
    return in.list(item -> item.bounded(SlotMap.SLOTS));
  }

  static void writePartitions(List<Integer> partitions, Encoder out) {
    out.list(partitions, (partition, item) -> item.number(partition));
  }

  @Override
  public void write(Encoder out) {
    out.number(frontEnd).number(batch).number(epoch).number(firstVersion);
    writePartitions(partitions, out);
    operations.write(out);
  }
}
