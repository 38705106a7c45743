package io.aloha.engine.backend;

import io.aloha.engine.execution.PartitionExecutor;
import io.aloha.engine.host.NodeClock;
import java.util.function.BooleanSupplier;

/**
 * Decides which past versions a replica keeps, and frees the rest. It never frees anything above
 * the horizon, which a front end may still read, or that a running checkpoint has pinned.
 */
final class HistoryRetention {
  /** A step of a reshard waits no longer than this for readers of the history. */
  private static final long MAX_READER_WAIT_MILLIS = 60_000;

  private final PartitionExecutor executor;
  private final NodeClock clock;
  private final BooleanSupplier memoryIsTight;
  private long horizon;
  private long pinned = Long.MAX_VALUE;
  private long retentionMillis;
  private long historyStart;
  private boolean keepsHolds;
  private long changedEpoch;
  private long changedAt;
  private long timedEpoch = -1;
  private long timedAt;

  HistoryRetention(PartitionExecutor executor, NodeClock clock, BooleanSupplier memoryIsTight) {
    this.executor = executor;
    this.clock = clock;
    this.memoryIsTight = memoryIsTight;
    horizon = executor.timeline().newest().epoch();
    changedAt = clock.elapsedMillis();
  }

  long horizon() {
    return horizon;
  }

  /** Takes up a horizon, unless it knows a later one. */
  void advanceHorizon(long epoch) {
    horizon = Math.max(horizon, epoch);
  }

  /** Sets how long past versions stay readable, and frees those that are older and not held. */
  void retain(long millis) {
    retentionMillis = millis;
    keepsHolds = true;
    collect();
  }

  void keepNoHistoryBefore(long epoch) {
    historyStart = epoch;
  }

  /** Keeps no past version until {@link #retain}, not even for a hold. */
  void dropPast() {
    retentionMillis = 0;
    keepsHolds = false;
    collect();
  }

  /** Keeps the versions of that epoch until {@link #unpin}. */
  void pin(long epoch) {
    if (epoch < oldestEpoch()) {
      throw new IllegalStateException("epoch " + epoch + " has already been freed");
    }
    pinned = epoch;
  }

  void unpin() {
    pinned = Long.MAX_VALUE;
    collect();
  }

  /**
   * Frees what is due. It follows each commit rather than each tick, since a replay has no ticks.
   */
  void collect() {
    long computed = executor.timeline().newest().epoch();
    if (computed != timedEpoch) {
      timedEpoch = computed;
      timedAt = clock.elapsedMillis();
    }
    if (executor.ownership().changedEpoch() != changedEpoch) {
      changedEpoch = executor.ownership().changedEpoch();
      changedAt = clock.elapsedMillis();
    }
    long useless = memoryIsTight.getAsBoolean() ? horizon : Math.min(horizon, historyStart);
    if (oldestEpoch() < useless) {
      executor.collect(useless, Long.MAX_VALUE, pinned);
    }
    executor.collect(
        Math.min(horizon, heldEpoch()),
        retentionMillis == 0 ? Long.MAX_VALUE : clusterMillis() - retentionMillis,
        pinned);
  }

  /** Whether a reshard can take its next step without failing a reader of the past. */
  boolean hasPassedLastLayoutChange() {
    long changed = executor.ownership().changedEpoch();
    return oldestEpoch() >= changed
        || (Math.min(horizon, heldEpoch()) >= changed
            && changed == changedEpoch
            && clock.elapsedMillis() - changedAt
                >= Math.min(retentionMillis, MAX_READER_WAIT_MILLIS));
  }

  private long oldestEpoch() {
    return executor.timeline().oldest().epoch();
  }

  /** The cluster's time, which this node's own clock may be far from. */
  private long clusterMillis() {
    return executor.timeline().newest().timeMillis() + clock.elapsedMillis() - timedAt;
  }

  private long heldEpoch() {
    return keepsHolds ? executor.holds().oldest(clusterMillis()) : Long.MAX_VALUE;
  }
}
