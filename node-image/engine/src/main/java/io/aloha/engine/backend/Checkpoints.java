package io.aloha.engine.backend;

import static java.util.Objects.requireNonNull;

import io.aloha.engine.host.Volume;
import io.aloha.engine.link.Watch;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.Messages;
import io.aloha.engine.message.Stored;
import io.aloha.engine.store.Snapshot;
import io.aloha.engine.wire.Slice;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes checkpoints, a chunk at a time between other work. One starts a new log segment, waits
 * until the horizon has passed every epoch in the older segments, and writes the keys at the
 * horizon, so that those segments can go.
 */
final class Checkpoints {
  private static final int CHUNK_BYTES = 256 << 10;

  private static final class Job {
    final long firstSegment;
    final long leastEpoch;
    final long replacedLogBytes;
    long bytes;
    boolean writing;

    Job(long firstSegment, long leastEpoch, long replacedLogBytes) {
      this.firstSegment = firstSegment;
      this.leastEpoch = leastEpoch;
      this.replacedLogBytes = replacedLogBytes;
    }
  }

  private final Journal journal;
  private final Volume volume;
  private final Watch watch;
  private @Nullable Job job;
  private long finishedAt;

  Checkpoints(Journal journal, Volume volume, Watch watch) {
    this.journal = journal;
    this.volume = volume;
    this.watch = watch;
    finishedAt = watch.now();
  }

  boolean isRunning() {
    return job != null;
  }

  /** The bytes that the running checkpoint has written. */
  long draftBytes() {
    return job == null ? 0 : job.bytes;
  }

  boolean isDue() {
    return isLogOver(1)
        || (journal.logBytes() > 0
            && watch.now() - finishedAt >= watch.settings().checkpointIntervalMillis());
  }

  /** The limit grows with the data, so that checkpoints never write more than the log does. */
  boolean isLogOver(int times) {
    return journal.logBytes() / times
        >= Math.max(watch.settings().checkpointLogBytes(), journal.checkpointBytes());
  }

  /** Starts an ordinary checkpoint. No cursor may be open until it has ended. */
  void start() {
    job = newJob();
  }

  private Job newJob() {
    return new Job(volume.roll(), journal.replica().open().highestEpoch(), journal.logBytes());
  }

  /** Goes on with a checkpoint that waited for the horizon. */
  void advance() {
    if (job != null && !job.writing && journal.replica().atHorizon().epoch() >= job.leastEpoch) {
      journal.append(journal.replica().progress());
      write(job, journal.identity(), journal.replica().atHorizon(), () -> {});
    }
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
  void rewrite(Stored.Identity identity, Runnable done) {
    job = newJob();
    write(job, identity, journal.replica().computed(), done);
  }

  private void write(Job started, Stored.Identity identity, Cap cap, Runnable done) {
    started.writing = true;
    Replica replica = journal.replica();
    Snapshot snapshot = replica.pin(cap);
    Volume.Draft draft = volume.draftCheckpoint();
    for (Message header :
        List.of(identity, new Stored.Announce(requireNonNull(journal.membership())), cap)) {
      draft.append(Messages.encode(header), () -> {});
    }
    writeKeys(
        started,
        snapshot,
        draft,
        () -> {
          replica.unpin();
          draft.publish(
              started.firstSegment,
              () -> {
                journal.checkpointed(
                    identity, cap.epoch(), started.bytes, started.replacedLogBytes);
                finishedAt = watch.now();
                job = null;
                done.run();
              });
        });
  }

  private static void writeKeys(Job started, Snapshot snapshot, Volume.Draft draft, Runnable done) {
    byte[] chunk = snapshot.next(CHUNK_BYTES);
    if (chunk == null) {
      done.run();
      return;
    }
    started.bytes += chunk.length;
    draft.append(
        Messages.encode(new Stored.Keys(Slice.of(chunk))),
        () -> writeKeys(started, snapshot, draft, done));
  }
}
