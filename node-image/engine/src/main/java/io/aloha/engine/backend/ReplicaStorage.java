package io.aloha.engine.backend;

import io.aloha.engine.host.Volume;

/** A back end's durable side, which outlasts membership versions. */
record ReplicaStorage(
    Volume volume,
    ReplicaJournal journal,
    CheckpointScheduler checkpoints,
    ReplicaCapacity capacity) {

  /** Whether a checkpoint can start now, and is due or would free a short disk. */
  boolean wantsCheckpoint() {
    return canCheckpoint()
        && (checkpoints.isDue()
            || (capacity.isDiskShort() && journal.logBytes() > journal.checkpointBytes() / 8));
  }

  boolean canWriteCheckpoint() {
    return checkpoints.isReady() && capacity.hasRoomForCheckpoint();
  }

  /** The log and the past versions grow for as long as a checkpoint is being written. */
  boolean hasTimeForCheckpoint() {
    return !checkpoints.isRequested()
        && !checkpoints.isUrgent()
        && !capacity.isDiskTight()
        && !capacity.isMemoryHalfFull();
  }

  boolean canCheckpoint() {
    return !checkpoints.isRunning() && journal.isIntact() && capacity.hasRoomForCheckpoint();
  }
}
