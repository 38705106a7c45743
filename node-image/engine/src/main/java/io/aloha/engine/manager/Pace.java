package io.aloha.engine.manager;

import io.aloha.engine.link.Watch;
import io.aloha.engine.membership.EpochPolicy;

/** Applies the epoch policy: what the current epoch admits, and when it may end. */
final class Pace {
  private final EpochPolicy policy;
  private final Watch watch;
  private boolean readEpoch = true;
  private long grantedAt;
  private long endsAt = Long.MAX_VALUE;

  Pace(EpochPolicy policy, Watch watch) {
    this.policy = policy;
    this.watch = watch;
  }

  /** Starts the next epoch. */
  void next() {
    readEpoch = policy.mode() == EpochPolicy.Mode.ALTERNATING && !readEpoch;
    grantedAt = watch.now();
    endsAt = Long.MAX_VALUE;
  }

  boolean admitsWrites() {
    return !readEpoch;
  }

  boolean admitsReads() {
    return readEpoch || policy.mode() != EpochPolicy.Mode.ALTERNATING;
  }

  /** The epoch has work, so it ends at the next multiple of its length. */
  void demand() {
    if (endsAt == Long.MAX_VALUE) {
      long length =
          policy.mode() == EpochPolicy.Mode.ADAPTIVE
              ? 0
              : readEpoch ? policy.readMillis() : policy.writeMillis();
      endsAt =
          length == 0 ? grantedAt : grantedAt + ((watch.now() - grantedAt) / length + 1) * length;
    }
  }

  /** 0 if the epoch may end now; {@link Long#MAX_VALUE} while it has no work. */
  long remainingMillis() {
    return endsAt == Long.MAX_VALUE ? Long.MAX_VALUE : Math.max(0, endsAt - watch.now());
  }
}
