package io.aloha.engine.execution;

import io.aloha.engine.archive.ChangeLog;
import io.aloha.engine.message.Cap;
import io.aloha.engine.partition.EpochHolds;
import io.aloha.engine.partition.EpochTimeline;
import io.aloha.engine.resharding.SlotOwnership;
import io.aloha.store.Store;

/**
 * What one partition keeps.
 *
 * @param hidden tokens, procedures' code and the partition's own records, which no command sees and
 *     FLUSHALL leaves alone
 */
public record PartitionState(
    Store data,
    Store hidden,
    EpochTimeline timeline,
    SlotOwnership ownership,
    EpochHolds holds,
    ChangeLog changes) {
  /** Empty at the end of {@code base}. */
  static PartitionState of(
      int partition, Cap base, long hashSeed, int lanes, long changesLimitBytes) {
    Store data = new Store(hashSeed, lanes);
    Store hidden = new Store(hashSeed);
    return new PartitionState(
        data,
        hidden,
        new EpochTimeline(base),
        new SlotOwnership(partition, data, hidden),
        new EpochHolds(hidden),
        new ChangeLog(base.epoch(), changesLimitBytes));
  }
}
