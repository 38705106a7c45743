package io.aloha.engine.epoch;

import io.aloha.cluster.membership.EpochPolicy;
import io.aloha.engine.link.SilenceClock;

/** Applies the epoch policy: what the current epoch admits, and when it may end. */
final class EpochTimer {
  private final EpochPolicy policy;
  private final SilenceClock clock;
  private boolean readEpoch = true;
  private long grantedAt;
  private long endsAt = Long.MAX_VALUE;

  EpochTimer(EpochPolicy policy, SilenceClock clock) {
    this.policy = policy;
    this.clock = clock;
  }

  /** Starts the next epoch. */
  void next() {
    readEpoch = policy.mode() == EpochPolicy.Mode.ALTERNATING && !readEpoch;
    grantedAt = clock.now();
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
          length == 0 ? grantedAt : grantedAt + ((clock.now() - grantedAt) / length + 1) * length;
    }
  }

  /** 0 if the epoch may end now; {@link Long#MAX_VALUE} while it has no work. */
  long remainingMillis() {
    return endsAt == Long.MAX_VALUE ? Long.MAX_VALUE : Math.max(0, endsAt - clock.now());
  }
}
