package io.aloha.engine.message;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import java.util.Comparator;

/**
 * What a back end has, as its heartbeats report it.
 *
 * @param computed the newest epoch that it knows to be committed, and has
 * @param newestCap the last cap that it logged
 * @param progress a learner's, under the heartbeat's membership version
 * @param damage where its volume is damaged; empty if it is sound
 * @param stuck its disk has not finished a sync for a long time
 * @param checkpoint the last request for a checkpoint that it has met
 */
public record ReplicaState(
    StoredRecord.Identity identity,
    CapMark computed,
    CapMark newestCap,
    Progress progress,
    String damage,
    boolean stuck,
    long checkpoint,
    ReshardState reshard) {
  /**
   * What a reshard needs to know of a partition.
   *
   * @param layoutVersion of the layout that it has computed with
   * @param copied it is the target of that layout's move, and has every key
   * @param readyForNextStep it has no work of the reshard left, and nobody reads from before its
   *     last change
   * @param ownedBytes about what the keys of its own slots take, without their history
   * @param limitBytes the memory at which it refuses writes
   * @param crowded its memory or disk has no room for further slots
   */
  public record ReshardState(
      long layoutVersion,
      boolean copied,
      boolean readyForNextStep,
      long ownedBytes,
      long limitBytes,
      boolean crowded) {
    static ReshardState read(Decoder in) {
      return new ReshardState(
          in.number(), in.flag(), in.flag(), in.number(), in.number(), in.flag());
    }

    void write(Encoder out) {
      out.number(layoutVersion)
          .flag(copied)
          .flag(readyForNextStep)
          .number(ownedBytes)
          .number(limitBytes)
          .flag(crowded);
    }
  }

  /** A cap, less its batches. Marks are ordered as the caps were made. */
  public record CapMark(long version, long epoch, long timeMillis) {
    public static final Comparator<CapMark> ORDER =
        Comparator.comparingLong(CapMark::version).thenComparingLong(CapMark::epoch);

    public static CapMark of(Cap cap) {
      return new CapMark(cap.version(), cap.epoch(), cap.timeMillis());
    }

    static CapMark read(Decoder in) {
      return new CapMark(in.number(), in.number(), in.number());
    }

    void write(Encoder out) {
      out.number(version).number(epoch).number(timeMillis);
    }
  }

  /** How far a learner has come. */
  public enum Progress {
    BEHIND,
    /** It has reached the end of its primary's log, and may join. */
    CLOSE,
    /** It is joining, and has synced everything through this version's fresh epoch. */
    CAUGHT_UP,
    /**
     * It is joining, but new work came faster than it could copy the old, or its copy was
     * interrupted.
     */
    OVERRUN
  }

  static ReplicaState read(Decoder in) {
    return new ReplicaState(
        StoredRecord.Identity.read(in),
        CapMark.read(in),
        CapMark.read(in),
        in.oneOf(Progress.values()),
        in.text(),
        in.flag(),
        in.i64(),
        ReshardState.read(in));
  }

  void write(Encoder out) {
    identity.write(out);
    computed.write(out);
    newestCap.write(out);
    out.choice(progress).text(damage).flag(stuck).i64(checkpoint);
    reshard.write(out);
  }
}
