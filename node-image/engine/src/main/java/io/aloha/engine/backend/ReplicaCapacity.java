package io.aloha.engine.backend;

import io.aloha.engine.host.Meters;
import io.aloha.engine.host.Meters.Gauge;
import io.aloha.engine.host.Volume;
import io.aloha.engine.message.ReplicaState;
import io.aloha.engine.resharding.SlotOwnership;

/**
 * Judges memory and disk. A write to a full disk ends the node, so writes must stop well before.
 */
final class ReplicaCapacity {
  private static final long MAX_RESERVE_BYTES = 256 << 20;

  private final ReplicaJournal journal;
  private final Volume volume;
  private final CheckpointScheduler checkpoints;
  private final long memoryLimitBytes;

  ReplicaCapacity(
      ReplicaJournal journal,
      Volume volume,
      CheckpointScheduler checkpoints,
      long memoryLimitBytes) {
    this.journal = journal;
    this.volume = volume;
    this.checkpoints = checkpoints;
    this.memoryLimitBytes = memoryLimitBytes;
  }

  /** What is nearly full, or empty if nothing is. */
  String shortage() {
    if (dataBytes() >= memoryLimitBytes) {
      return "memory";
    }
    return isDiskShort() ? "disk" : "";
  }

  /** Whether past versions must go, so that the log can, well before it would cost a write. */
  boolean isDiskTight() {
    return spareBytes() < 3 * reserveBytes();
  }

  boolean isMemoryHalfFull() {
    return dataBytes() >= memoryLimitBytes / 2;
  }

  void measure(Meters meters) {
    meters.level(Gauge.DATA_BYTES, dataBytes());
    meters.level(Gauge.DATA_LIMIT_BYTES, memoryLimitBytes);
    meters.level(Gauge.DISK_FREE_BYTES, volume.freeBytes());
    meters.level(Gauge.DISK_TOTAL_BYTES, volume.totalBytes());
    meters.level(Gauge.FULL, !shortage().isEmpty());
  }

  ReplicaState.ReshardState reshard() {
    Replica replica = journal.replica();
    SlotOwnership ownership = replica.executor().ownership();

    return new ReplicaState.ReshardState(
        ownership.layoutVersion(),
        ownership.isCopied(),
        !replica.hasReshardWork() && replica.history().hasPassedLastLayoutChange(),
        replica.executor().ownedBytes(),
        memoryLimitBytes,
        isCrowded());
  }

  /** Whether it must take no further slots. */
  boolean isCrowded() {
    return dataBytes() >= memoryLimitBytes - memoryLimitBytes / 8 || isDiskShort();
  }

  boolean isDiskShort() {
    return spareBytes() < reserveBytes();
  }

  boolean hasRoomForCheckpoint() {
    return spareBytes() > reserveBytes() / 4;
  }

  /**
   * What would be left after the next checkpoint, without which the log could never shrink again.
   */
  private long spareBytes() {
    return volume.freeBytes() - Math.max(0, dataBytes() - checkpoints.draftBytes());
  }

  private long reserveBytes() {
    return Math.min(volume.totalBytes() / 8, MAX_RESERVE_BYTES);
  }

  private long dataBytes() {
    return journal.replica().usedBytes();
  }
}
