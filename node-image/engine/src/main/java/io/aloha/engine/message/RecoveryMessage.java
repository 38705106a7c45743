package io.aloha.engine.message;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import java.util.List;

/** The steps that follow every new membership version, in their order. */
public sealed interface RecoveryMessage extends Message {

  /** A front end has the version. It has seen no epoch above this one. */
  record Joined(long highestEpoch) implements RecoveryMessage {
    @Override
    public void write(Encoder out) {
      out.number(highestEpoch);
    }
  }

  /**
   * An in-sync back end has the version on disk.
   *
   * @param committed the cap of the newest epoch that it knows to be committed
   * @param caps its newest cap for each later epoch that has one
   * @param epochs the later epochs of which it has anything
   * @param frontEnds those with a part in them
   * @param forced it was promoted by force, and waits for {@link Rebase}
   */
  record Adopted(
      Cap committed, List<Cap> caps, List<Long> epochs, List<Long> frontEnds, boolean forced)
      implements RecoveryMessage {
    static Adopted read(Decoder in) {
      return new Adopted(
          Cap.read(in),
          in.list(Cap::read),
          in.list(Decoder::number),
          in.list(Decoder::number),
          in.flag());
    }

    @Override
    public void write(Encoder out) {
      committed.write(out);
      out.list(caps, Cap::write).numbers(epochs).numbers(frontEnds).flag(forced);
    }
  }

  /**
   * A back end promoted by force is to take its data for the end of this epoch, and then report
   * again.
   */
  record Rebase(Cap base) implements RecoveryMessage {
    @Override
    public void write(Encoder out) {
      base.write(out);
    }
  }

  /**
   * Asks a front end to settle another's batches, or its own.
   *
   * @param lastCommitted that one's last kept batch before the open epochs
   */
  record Settle(long frontEnd, long lastCommitted, List<Limit> epochs) implements RecoveryMessage {
    static Settle read(Decoder in) {
      return new Settle(
          in.number(), in.number(), in.list(item -> new Limit(item.number(), item.number())));
    }

    @Override
    public void write(Encoder out) {
      out.number(frontEnd)
          .number(lastCommitted)
          .list(epochs, (limit, item) -> item.number(limit.epoch()).number(limit.lastBatch()));
    }
  }

  /**
   * An open epoch, and the least that any cap held for it keeps: {@link Long#MAX_VALUE} if it has
   * none.
   */
  record Limit(long epoch, long lastBatch) {}

  /** Asks a back end for one front end's parts in open epochs. */
  record Inquire(long frontEnd) implements RecoveryMessage {
    @Override
    public void write(Encoder out) {
      out.number(frontEnd);
    }
  }

  /** The answer to {@link Inquire}. */
  record Holdings(long frontEnd, List<Held> parts) implements RecoveryMessage {
    static Holdings read(Decoder in) {
      return new Holdings(
          in.number(),
          in.list(item -> new Held(item.number(), item.number(), Part.readPartitions(item))));
    }

    @Override
    public void write(Encoder out) {
      out.number(frontEnd)
          .list(
              parts,
              (held, item) ->
                  Part.writePartitions(
                      held.partitions(), item.number(held.epoch()).number(held.batch())));
    }
  }

  /** A part, less its operations. */
  record Held(long epoch, long batch, List<Integer> partitions) {}

  /** The answer to {@link Settle}: the last kept batch at the end of each open epoch. */
  record Settled(long frontEnd, List<Long> lastBatches) implements RecoveryMessage {
    static Settled read(Decoder in) {
      return new Settled(in.number(), in.list(Decoder::number));
    }

    @Override
    public void write(Encoder out) {
      out.number(frontEnd).numbers(lastBatches);
    }
  }

  /**
   * The fresh epoch is committed, and with it the cut of this front end's batches after {@code
   * lastBatch}.
   */
  record Resume(long epoch, long lastBatch) implements RecoveryMessage {
    @Override
    public void write(Encoder out) {
      out.number(epoch).number(lastBatch);
    }
  }

  /** The {@link Resume} of a front end and of all below it in the barrier. */
  record ResumeBranch(long epoch, List<Cap.Kept> kept) implements RecoveryMessage {
    static ResumeBranch read(Decoder in) {
      return new ResumeBranch(in.number(), Cap.Kept.readAll(in));
    }

    public long lastBatch(long frontEnd) {
      return Cap.Kept.lastBatch(kept, frontEnd);
    }

    @Override
    public void write(Encoder out) {
      Cap.Kept.writeAll(kept, out.number(epoch));
    }
  }
}
