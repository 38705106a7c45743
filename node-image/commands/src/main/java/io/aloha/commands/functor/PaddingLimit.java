package io.aloha.commands.functor;

/**
 * Bounds the zeros that one epoch may write past the ends of values. A few bytes of request can ask
 * for megabytes of them, faster than front ends learn that memory is short. The bound counts only
 * what was asked, so replicas and replays agree.
 */
final class PaddingLimit {
  static final String EXHAUSTED =
      "OOM SETRANGE may add only 64 MiB of padding to a partition at once; send it again";

  private static final long EPOCH_BYTES = 64 << 20;
  private static final long FREE_BYTES = 256;

  private long epoch;
  private long used;

  boolean tryUse(long inEpoch, long bytes) {
    if (bytes <= FREE_BYTES) {
      return true;
    }
    if (inEpoch != epoch) {
      epoch = inEpoch;
      used = 0;
    }
    if (used + bytes > EPOCH_BYTES) {
      return false;
    }
    used += bytes;
    return true;
  }
}
