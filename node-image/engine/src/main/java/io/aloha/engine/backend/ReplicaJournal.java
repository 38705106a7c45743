package io.aloha.engine.backend;

import io.aloha.cluster.HaltException;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.wire.MalformedException;
import io.aloha.engine.host.DamageException;
import io.aloha.engine.host.Meters;
import io.aloha.engine.host.NodeHost;
import io.aloha.engine.host.Volume;
import io.aloha.engine.link.SilenceClock;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.MessageCodec;
import io.aloha.engine.message.Part;
import io.aloha.engine.message.ReplicaState;
import io.aloha.engine.message.StoredRecord;
import java.util.ArrayDeque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A replica together with its volume: whatever changes the one is logged to the other, and {@link
 * #replay} brings it back.
 */
final class ReplicaJournal {
  private final NodeHost host;
  private final Volume volume;
  private final SilenceClock clock;
  private final long memoryLimitBytes;
  private final Consumer<EpochOutput> listener;
  private final ArrayDeque<Long> syncsStartedAt = new ArrayDeque<>();
  private Replica replica;
  private StoredRecord.Identity identity;
  private @Nullable Membership membership;
  private String damage = "";

  /** The epoch that the volume holds, while memory has left it behind. */
  private @Nullable Cap leftBehind;

  private long checkpointEpoch;
  private long checkpointBytes;
  private long logBytes;
  private int markedLevel = Levels.FIRST;

  ReplicaJournal(
      NodeHost host,
      int partition,
      Volume volume,
      SilenceClock clock,
      long memoryLimitBytes,
      Consumer<EpochOutput> listener) {
    this.memoryLimitBytes = memoryLimitBytes;
    this.host = host;
    this.volume = volume;
    this.clock = clock;
    this.listener = listener;
    identity = new StoredRecord.Identity(host.random().nextLong() | 1, partition, 0);
    replica = emptyAt(Cap.ORIGIN);
  }

  private Replica emptyAt(Cap base) {
    Replica empty = new Replica(identity.partition(), base, host, memoryLimitBytes, listener);
    empty.history().retain(membership == null ? 0 : membership.historyMillis());
    return empty;
  }

  /**
   * Loads the checkpoint and the log. On a damaged volume it keeps what is sound before the damage,
   * for a forced recovery alone.
   */
  void replay() {
    replica = emptyAt(Cap.ORIGIN);
    leftBehind = null;
    checkpointEpoch = 0;
    checkpointBytes = 0;
    logBytes = 0;
    boolean loaded = false;
    try {
      loadCheckpoint();
      loaded = true;
      replayLog();
    } catch (DamageException | MalformedException failure) {
      damage = String.valueOf(failure.getMessage());
      if (!loaded) {
        replica = emptyAt(Cap.ORIGIN);
      }
    }
  }

  private void loadCheckpoint() throws DamageException {
    try (Volume.Cursor cursor = volume.readCheckpoint()) {
      for (byte[] encoded = cursor.next(); encoded != null; encoded = cursor.next()) {
        Message record = MessageCodec.decode(encoded);
        checkpointBytes += encoded.length;
        if (record instanceof StoredRecord.Keys keys) {
          replica.load(keys);
        } else if (record instanceof Cap base) {
          replica = emptyAt(base);
          checkpointEpoch = base.epoch();
        } else {
          recall(record);
        }
      }
    }
  }

  private void replayLog() throws DamageException {
    try (Volume.Cursor cursor = volume.readLog()) {
      for (byte[] encoded = cursor.next(); encoded != null; encoded = cursor.next()) {
        Message record = MessageCodec.decode(encoded);
        recall(record);
        apply(record, encoded);
      }
    }
  }

  /** The log overlaps the checkpoint, so the newest of each kind counts, not the last. */
  private void recall(Message record) {
    if (record instanceof StoredRecord.Identity stored && stored.lineage() >= identity.lineage()) {
      if (stored.partition() != identity.partition()) {
        throw new HaltException(
            "%s serves partition %d, but its volume holds partition %d; give it its own volume, or an empty one"
                .formatted(host.self().name(), identity.partition(), stored.partition()));
      }
      identity = stored;
    } else if (record instanceof StoredRecord.Announce announce
        && (membership == null || announce.membership().version() > membership.version())) {
      if (membership != null && membership.agenda().isRestoring()) {
        replica.history().keepNoHistoryBefore(replica.highestEpoch());
      }
      membership = announce.membership();
      replica.history().retain(membership.historyMillis());
    }
  }

  /** Logs a record and applies it. */
  void append(Message record, byte[] encoded) {
    if (record instanceof Part part && part.epoch() <= replica.committed().epoch()) {
      // The commit may not be in the log, so a replay would take this for a second part.
      return;
    }
    if (record.level() > markedLevel) {
      // First, since an older release would take the record for damage, and invite a forced
      // recovery.
      markedLevel = record.level();
      volume.raiseLevel(markedLevel);
    }
    volume.append(encoded);
    recall(record);
    apply(record, encoded);
  }

  void append(Message record) {
    append(record, MessageCodec.encode(record));
  }

  private void apply(Message record, byte[] encoded) {
    // The others come with one of these, or with a checkpoint, which must not make the next one
    // due.
    if (record instanceof Part
        || record instanceof Cap
        || record instanceof StoredRecord.Inputs
        || record instanceof StoredRecord.Announce) {
      logBytes += encoded.length;
    }
    replica.apply(record);
  }

  /** Logs and applies a record from another partition, unless it repeats what is known. */
  void appendInput(Message record, byte[] encoded) {
    if ((record instanceof StoredRecord.Inputs inputs
            && replica.executor().needs(inputs.source(), inputs.epoch()))
        || (record instanceof StoredRecord.Lost lost
            && replica.executor().needs(lost.source(), lost.throughEpoch()))) {
      append(record, encoded);
    }
  }

  static boolean isInput(Message record) {
    return record instanceof StoredRecord.Inputs || record instanceof StoredRecord.Lost;
  }

  /** Forgets the open epochs, which are settled without this replica. */
  void discardOpen() {
    if (!replica.open().isEmpty()) {
      append(replica.progress());
      append(new StoredRecord.Discard());
    }
  }

  void sync(Runnable done) {
    syncsStartedAt.add(clock.now());
    long startedAt = host.meters().now();
    volume.sync(
        () -> {
          syncsStartedAt.remove();
          host.meters().took(Meters.Stage.SYNC, startedAt);
          done.run();
        });
  }

  /**
   * Lets go of the data in memory, to load a snapshot of the given epoch. The volume keeps the old
   * data until a checkpoint replaces it.
   */
  void beginSnapshot(Cap base) {
    leftBehind = onVolume();
    replica = emptyAt(base);
  }

  /**
   * Takes the data in memory for the end of a later epoch. The volume lags until a checkpoint
   * replaces it.
   */
  void skipTo(Cap base) {
    leftBehind = onVolume();
    replica.skipTo(base);
  }

  private Cap onVolume() {
    return leftBehind == null ? replica.committed() : leftBehind;
  }

  /** Notes a published checkpoint, which replaced that many bytes of log. */
  void checkpointed(StoredRecord.Identity written, long epoch, long bytes, long replacedLogBytes) {
    recall(written);
    checkpointEpoch = epoch;
    checkpointBytes = bytes;
    logBytes -= replacedLogBytes;
    damage = "";
    leftBehind = null;
  }

  /**
   * Whether memory holds just what a replay of the volume would give, so that the log can be
   * continued.
   */
  boolean isIntact() {
    return leftBehind == null && damage.isEmpty();
  }

  boolean isAheadOfVolume() {
    return leftBehind != null;
  }

  ReplicaState state(
      ReplicaState.Progress progress, long checkpoint, ReplicaState.ReshardState reshard) {
    boolean stuck =
        !syncsStartedAt.isEmpty() && clock.since(syncsStartedAt.element()) > 2 * clock.timeout();

    Cap newest = leftBehind == null ? replica.open().newestCap() : leftBehind;
    return new ReplicaState(
        identity,
        ReplicaState.CapMark.of(onVolume()),
        ReplicaState.CapMark.of(newest),
        progress,
        damage,
        stuck,
        checkpoint,
        reshard);
  }

  Replica replica() {
    return replica;
  }

  StoredRecord.Identity identity() {
    return identity;
  }

  @Nullable Membership membership() {
    return membership;
  }

  String damage() {
    return damage;
  }

  long checkpointEpoch() {
    return checkpointEpoch;
  }

  long checkpointBytes() {
    return checkpointBytes;
  }

  long logBytes() {
    return logBytes;
  }
}
