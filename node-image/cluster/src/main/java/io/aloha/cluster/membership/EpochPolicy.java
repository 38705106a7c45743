package io.aloha.cluster.membership;

/**
 * When an epoch that has work ends. An epoch without work never does, under any policy.
 *
 * @param writeMillis the length of an epoch, unless the mode is adaptive
 * @param readMillis the length of a read epoch, if the mode is alternating
 * @param fanOut how many children a node has in the {@link BarrierTree}, or {@link #FLAT}
 */
public record EpochPolicy(Mode mode, long writeMillis, long readMillis, int fanOut) {
  /** The epoch manager talks to every front end itself. */
  public static final int FLAT = 0;

  public static final EpochPolicy ADAPTIVE = new EpochPolicy(Mode.ADAPTIVE, 0, 0);

  /** The order is part of the stored format. */
  public enum Mode {
    /** As soon as the pipeline has room. */
    ADAPTIVE,
    FIXED,
    /** Writes start only in write epochs and reads only in the read epochs between them. */
    ALTERNATING
  }

  public EpochPolicy(Mode mode, long writeMillis, long readMillis) {
    this(mode, writeMillis, readMillis, FLAT);
  }

  public EpochPolicy withFanOut(int children) {
    return new EpochPolicy(mode, writeMillis, readMillis, children);
  }
}
