package io.aloha.engine.backend;

import io.aloha.engine.compute.Tenure;
import io.aloha.engine.host.Meters;
import io.aloha.engine.host.Meters.Level;
import io.aloha.engine.host.Volume;
import io.aloha.engine.message.ReplicaState;

/**
 * Judges memory and disk. A write to a full disk ends the node, so writes must stop well before.
 */
final class Capacity {
  private static final long MAX_RESERVE_BYTES = 256 << 20;

  private final Journal journal;
  private final Volume volume;
  private final Checkpoints checkpoints;
  private final long memoryLimitBytes;

  Capacity(Journal journal, Volume volume, Checkpoints checkpoints, long memoryLimitBytes) {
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
    meters.level(Level.DATA_BYTES, dataBytes());
    meters.level(Level.DATA_LIMIT_BYTES, memoryLimitBytes);
    meters.level(Level.DISK_FREE_BYTES, volume.freeBytes());
    meters.level(Level.DISK_TOTAL_BYTES, volume.totalBytes());
    meters.level(Level.FULL, !shortage().isEmpty());
  }

  ReplicaState.Share share() {
    Replica replica = journal.replica();
    Tenure tenure = replica.computer().tenure();

    return new ReplicaState.Share(
        tenure.layoutVersion(),
        tenure.isCopied(),
        replica.isCalm(),
        replica.computer().ownedBytes(),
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
