package io.aloha.engine.backend;

import static java.util.Objects.requireNonNull;

import io.aloha.engine.host.Meters;
import io.aloha.engine.host.Meters.Gauge;
import io.aloha.engine.host.Volume;
import io.aloha.engine.link.SilenceClock;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.MessageCodec;
import io.aloha.engine.message.StoredRecord;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Writes checkpoints, a chunk at a time between other work. One starts a new log segment, waits
 * until every epoch in the older segments has fallen behind the horizon and out of the history, and
 * writes the keys at the oldest epoch that is left, so that those segments can go.
 */
final class CheckpointScheduler {
  private static final int CHUNK_BYTES = 256 << 10;

  private static final int LONG_LOG_LIMITS = 4;

  /** Until one checkpoint ends, the log also holds all that came while the last was written. */
  private static final int URGENT_LOG_LIMITS = 2 * LONG_LOG_LIMITS;

  private static final class Job {
    final long firstSegment;
    final long leastEpoch;
    final long replacedLogBytes;
    final long request;
    long bytes;
    boolean writing;

    Job(long firstSegment, long leastEpoch, long replacedLogBytes, long request) {
      this.request = request;
      this.firstSegment = firstSegment;
      this.leastEpoch = leastEpoch;
      this.replacedLogBytes = replacedLogBytes;
    }
  }

  private final ReplicaJournal journal;
  private final Volume volume;
  private final SilenceClock clock;
  private final Meters meters;
  private final StepThrottle throttle;
  private @Nullable Job job;
  private long pacedEpoch;
  private long finishedAt;
  private long notDueAt;
  private long requested;
  private long met;

  CheckpointScheduler(ReplicaJournal journal, Volume volume, SilenceClock clock, Meters meters) {
    this.meters = meters;
    this.journal = journal;
    this.volume = volume;
    this.clock = clock;
    throttle = new StepThrottle(clock::now);
    finishedAt = clock.now();
  }

  /**
   * Called at each tick. A checkpoint that may take its time does so only while epochs keep coming,
   * as resting helps nobody otherwise.
   */
  void pace(boolean mayTakeItsTime) {
    long epoch = journal.replica().computed().epoch();
    boolean late = clock.now() - finishedAt > 2 * clock.settings().checkpointIntervalMillis();
    throttle.set(mayTakeItsTime && !late && epoch != pacedEpoch);
    pacedEpoch = epoch;
  }

  /** Writes the next chunk, if one has rested long enough. */
  void resume() {
    throttle.resume();
  }

  boolean isRunning() {
    return job != null;
  }

  /** The bytes that the running checkpoint has written. */
  long draftBytes() {
    return job == null ? 0 : job.bytes;
  }

  /** Asks for a checkpoint that starts after now, unless that request is met; 0 asks for none. */
  void request(long number) {
    requested = number;
  }

  boolean isRequested() {
    return requested != 0 && requested != met;
  }

  long metRequest() {
    return met;
  }

  boolean isDue() {
    return isRequested()
        || isLogOver(1)
        || (journal.logBytes() > 0
            && clock.now() - finishedAt >= clock.settings().checkpointIntervalMillis());
  }

  /** A checkpoint is overdue once it has been due for longer than it must wait for the history. */
  void measure() {
    long now = clock.now();
    notDueAt = isDue() ? Math.max(notDueAt, finishedAt) : now;
    meters.level(Gauge.CHECKPOINT_AGE_MILLIS, now - finishedAt);
    meters.level(
        Gauge.CHECKPOINT_OVERDUE_MILLIS,
        Math.max(0, now - notDueAt - clock.settings().historyMillis()));
    meters.level(Gauge.CHECKPOINT_BYTES, journal.checkpointBytes());
    meters.level(Gauge.LOG_BYTES, journal.logBytes());
  }

  /** Whether a checkpoint must no longer give way to clients. */
  boolean isUrgent() {
    return isLogOver(URGENT_LOG_LIMITS);
  }

  /** Whether a checkpoint must no longer give way to learners. */
  boolean isLogLong() {
    return isLogOver(LONG_LOG_LIMITS);
  }

  /** The limit grows with the data, so that checkpoints never write more than the log does. */
  private boolean isLogOver(int times) {
    return journal.logBytes() / times
        >= Math.max(clock.settings().checkpointLogBytes(), journal.checkpointBytes());
  }

  /** Starts an ordinary checkpoint, which then waits. */
  void start() {
    job = newJob();
  }

  private Job newJob() {
    return new Job(volume.roll(), journal.replica().highestEpoch(), journal.logBytes(), requested);
  }

  /** Whether a checkpoint has waited long enough. */
  boolean isReady() {
    return job != null && !job.writing && journal.replica().oldest().epoch() >= job.leastEpoch;
  }

  /** Writes a checkpoint that is ready. No cursor may be open until it has ended. */
  void write() {
    // The oldest epoch is at or below the horizon, so a replay from it makes again every output
    // that
    // someone may still need.
    journal.append(journal.replica().progress());
    writeAt(requireNonNull(job), journal.identity(), journal.replica().oldest(), () -> {});
  }

  boolean isWriting() {
    return job != null && job.writing;
  }

  /** Gives up a checkpoint that still waits, since the epochs it waits for may never commit. */
  void cancelWaiting() {
    if (job != null && !job.writing) {
      job = null;
    }
  }

  /**
   * Replaces all that the volume holds by what memory does, which must have no open epoch and not
   * change meanwhile.
   */
  void rewrite(StoredRecord.Identity identity, Runnable done) {
    job = newJob();
    writeAt(job, identity, journal.replica().computed(), done);
  }

  private void writeAt(Job started, StoredRecord.Identity identity, Cap cap, Runnable done) {
    started.writing = true;
    long startedAt = meters.now();
    Replica replica = journal.replica();
    replica.history().pin(cap.epoch());
    Supplier<StoredRecord.@Nullable Keys> snapshot =
        replica.executor().snapshot(cap.epoch(), CHUNK_BYTES);
    Volume.CheckpointDraft draft = volume.draftCheckpoint();
    for (Message header :
        List.of(identity, new StoredRecord.Announce(requireNonNull(journal.membership())), cap)) {
      draft.append(MessageCodec.encode(header), () -> {});
    }
    writeKeys(
        started,
        snapshot,
        draft,
        () -> {
          replica.history().unpin();
          draft.publish(
              started.firstSegment,
              () -> {
                journal.checkpointed(
                    identity, cap.epoch(), started.bytes, started.replacedLogBytes);
                met = started.request;
                finishedAt = clock.now();
                meters.took(Meters.Stage.CHECKPOINT, startedAt);
                job = null;
                done.run();
              });
        });
  }

  private void writeKeys(
      Job started,
      Supplier<StoredRecord.@Nullable Keys> snapshot,
      Volume.CheckpointDraft draft,
      Runnable done) {
    StoredRecord.Keys keys = snapshot.get();
    if (keys == null) {
      done.run();
      return;
    }
    started.bytes += keys.chunk().length();
    draft.append(
        MessageCodec.encode(keys),
        () -> throttle.submit(() -> writeKeys(started, snapshot, draft, done)));
  }
}
