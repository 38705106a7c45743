package io.aloha.server.volume;

import io.aloha.cluster.HaltException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the role has asked of the log and the log's thread has not yet done. It is the only state
 * that the two threads share.
 */
final class LogBacklog {
  private static final long WRITE_AT_BYTES = 256 << 10;
  private static final long MAX_BYTES = 32 << 20;

  /** Starts segment {@code number} before the record with this ordinal. */
  record Roll(long ordinal, long number) {}

  /**
   * Work for the log's thread.
   *
   * @param first the ordinal of its first record
   * @param level what the manifest must state before any of these records is written
   */
  record Work(
      long first, int level, List<byte[]> records, List<Roll> rolls, List<Runnable> syncs) {}

  /** What is in the files, and one of the records that follow it in memory. */
  record View(VolumeManifest written, byte @Nullable [] unwritten) {}

  private final List<byte[]> records = new ArrayList<>();
  private final List<Roll> rolls = new ArrayList<>();
  private final List<Runnable> syncs = new ArrayList<>();
  private VolumeManifest written;
  private int level;
  private long first;
  private long bytes;
  private long untakenBytes;
  private boolean closed;

  LogBacklog(VolumeManifest written) {
    this.written = written;
    level = written.level();
  }

  /**
   * Adds a record, first waiting if the disk has fallen far behind. Returns whether enough has
   * gathered to be written without a sync.
   */
  synchronized boolean append(byte[] record) {
    while (bytes > MAX_BYTES && !closed) {
      try {
        wait();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new HaltException("interrupted while waiting for the disk");
      }
    }
    records.add(record);
    bytes += record.length;
    boolean due = untakenBytes < WRITE_AT_BYTES && untakenBytes + record.length >= WRITE_AT_BYTES;
    untakenBytes += record.length;
    return due;
  }

  synchronized void roll(long number) {
    rolls.add(new Roll(first + records.size(), number));
  }

  /** Returns whether the level has risen. */
  synchronized boolean raiseLevel(int wanted) {
    boolean rises = wanted > level;
    level = Math.max(level, wanted);
    return rises;
  }

  synchronized void sync(Runnable done) {
    syncs.add(done);
  }

  /** Hands out all that waits. Its records stay readable here until {@link #wrote}. */
  synchronized Work take() {
    Work work =
        new Work(first, level, List.copyOf(records), List.copyOf(rolls), List.copyOf(syncs));
    rolls.clear();
    syncs.clear();
    untakenBytes = 0;
    return work;
  }

  synchronized void wrote(int count, VolumeManifest now) {
    List<byte[]> done = records.subList(0, count);
    done.forEach(record -> bytes -= record.length);
    done.clear();
    first += count;
    written = now;
    notifyAll();
  }

  /** Looks at the files, and at the record that comes {@code skipped} after their last. */
  synchronized View view(long skipped) {
    return new View(written, skipped < records.size() ? records.get((int) skipped) : null);
  }

  /** Says that nothing more will be written, so that nobody waits for it. */
  synchronized void close() {
    closed = true;
    notifyAll();
  }
}
