package io.aloha.engine.message;

import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import java.util.List;

/**
 * The round of an epoch between the primary epoch manager and the others, besides {@link Cap} and
 * {@link StoredRecord.Commit}.
 */
public sealed interface EpochMessage extends Message {

  /**
   * Lets a front end stamp {@code versions} transactions from {@code firstVersion} on, and revokes
   * the epoch before.
   *
   * @param reads it may start reads too
   */
  record Grant(long epoch, long firstVersion, int versions, boolean reads) implements EpochMessage {
    static Grant read(Decoder in) {
      return new Grant(in.number(), in.number(), in.bounded(Integer.MAX_VALUE), in.flag());
    }

    @Override
    public void write(Encoder out) {
      out.number(epoch).number(firstVersion).number(versions).flag(reads);
    }
  }

  /** A front end has work in this epoch. */
  record Demand(long epoch) implements EpochMessage {
    @Override
    public void write(Encoder out) {
      out.number(epoch);
    }
  }

  /**
   * Every replica has acknowledged a front end's batches in this epoch.
   *
   * @param needs see {@link Needs}
   */
  record Drained(long epoch, long lastBatch, long needs) implements EpochMessage {
    static Drained read(Decoder in) {
      return new Drained(in.number(), in.number(), in.number());
    }

    @Override
    public void write(Encoder out) {
      out.number(epoch).number(lastBatch).number(needs);
    }
  }

  /**
   * The {@link Drained} of a front end and of all below it in the barrier, with their least needs.
   */
  record BranchDrained(long epoch, List<Cap.Kept> batches, long needs) implements EpochMessage {
    static BranchDrained read(Decoder in) {
      return new BranchDrained(in.number(), Cap.Kept.readAll(in), in.number());
    }

    @Override
    public void write(Encoder out) {
      Cap.Kept.writeAll(batches, out.number(epoch));
      out.number(needs);
    }
  }

  /**
   * The sender needs nothing older than the end of this epoch: a front end has its results and will
   * read nothing older, and a back end has its inputs on disk.
   */
  record Needs(long epoch) implements EpochMessage {
    @Override
    public void write(Encoder out) {
      out.number(epoch);
    }
  }

  /**
   * A back end has this version's caps through this epoch on disk.
   *
   * @param needs see {@link Needs}
   */
  record Capped(long epoch, long needs) implements EpochMessage {
    @Override
    public void write(Encoder out) {
      out.number(epoch).number(needs);
    }
  }

  /** A partition's next key expires at this time, so it wants an epoch then. */
  record Expiry(long timeMillis) implements EpochMessage {
    @Override
    public void write(Encoder out) {
      out.i64(timeMillis);
    }
  }

  /**
   * A replica's part in a reshard.
   *
   * @param pending it has work of its own that only more epochs can finish
   * @param crowded it is the target of a move, and has no room for more
   */
  record ReshardWork(boolean pending, boolean crowded) implements EpochMessage {
    public static final ReshardWork NONE = new ReshardWork(false, false);

    @Override
    public void write(Encoder out) {
      out.flag(pending).flag(crowded);
    }
  }

  /** Asks a replica for its {@link Digest} at the end of a committed epoch. */
  record Compare(long epoch) implements EpochMessage {
    @Override
    public void write(Encoder out) {
      out.number(epoch);
    }

    @Override
    public int level() {
      return Levels.DIGESTS;
    }
  }

  /** A hash of all that a replica held at the end of that epoch. */
  record Digest(long epoch, long digest) implements EpochMessage {
    @Override
    public void write(Encoder out) {
      out.number(epoch).i64(digest);
    }

    @Override
    public int level() {
      return Levels.DIGESTS;
    }
  }
}
