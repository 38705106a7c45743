package io.aloha.engine.message;

import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.Slice;

/**
 * What a back end's log and checkpoint hold. Parts, caps and commits go there just as they arrive.
 */
public sealed interface StoredRecord extends Message
    permits Part,
        Cap,
        StoredRecord.Commit,
        StoredRecord.Announce,
        StoredRecord.Identity,
        StoredRecord.Discard,
        StoredRecord.Keys,
        StoredRecord.Inputs,
        StoredRecord.Lost {

  /**
   * Every epoch through {@code epoch} is committed, by the caps that came last before this.
   *
   * @param horizon no member needs anything older than the end of this epoch
   */
  record Commit(long epoch, long horizon) implements StoredRecord {
    static Commit read(Decoder in) {
      return new Commit(in.number(), in.number());
    }

    @Override
    public void write(Encoder out) {
      out.number(epoch).number(horizon);
    }
  }

  /** A membership that won its compare-and-swap. Any node may pass it on. */
  record Announce(Membership membership) implements StoredRecord {
    static Announce read(Decoder in) {
      return new Announce(MembershipCodec.read(in));
    }

    @Override
    public void write(Encoder out) {
      MembershipCodec.write(membership, out);
    }

    @Override
    public int level() {
      return membership.level();
    }
  }

  /**
   * Whose data a volume holds.
   *
   * @param lineage the membership lineage of that data, or 0 before it has any
   */
  record Identity(long volumeId, int partition, long lineage) implements StoredRecord {
    static Identity read(Decoder in) {
      return new Identity(in.i64(), in.bounded(SlotMap.SLOTS), in.number());
    }

    @Override
    public void write(Encoder out) {
      out.i64(volumeId).number(partition).number(lineage);
    }
  }

  /**
   * The open epochs before this record are void: the replica left the in-sync set, and they were
   * settled without it.
   */
  record Discard() implements StoredRecord {
    @Override
    public void write(Encoder out) {}
  }

  /**
   * One chunk of a store's snapshot.
   *
   * @param hidden of the store that holds tokens and procedures
   */
  record Keys(boolean hidden, Slice chunk) implements StoredRecord {
    static Keys read(Decoder in) {
      return new Keys(in.flag(), Slice.read(in));
    }

    @Override
    public void write(Encoder out) {
      chunk.write(out.flag(hidden));
    }
  }

  /**
   * What another partition exported for joint operations of a committed epoch. Logging it makes a
   * replay local.
   *
   * @param exports each a version, a step and a sized export
   */
  record Inputs(long epoch, int source, Slice exports) implements StoredRecord {
    static Inputs read(Decoder in) {
      return new Inputs(in.number(), in.bounded(SlotMap.SLOTS), Slice.read(in));
    }

    @Override
    public void write(Encoder out) {
      exports.write(out.number(epoch).number(source));
    }
  }

  /**
   * After a forced recovery: a partition has no more exports through that epoch than it has sent.
   */
  record Lost(int source, long throughEpoch) implements StoredRecord {
    static Lost read(Decoder in) {
      return new Lost(in.bounded(SlotMap.SLOTS), in.number());
    }

    @Override
    public void write(Encoder out) {
      out.number(source).number(throughEpoch);
    }
  }
}
