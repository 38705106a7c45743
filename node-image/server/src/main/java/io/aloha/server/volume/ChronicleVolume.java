package io.aloha.server.volume;

import io.aloha.cluster.HaltException;
import io.aloha.cluster.membership.Levels;
import io.aloha.engine.host.Volume;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/**
 * A volume in a folder. The role's thread only hands over records and reads them: one thread writes
 * and syncs the log, and another the checkpoints.
 */
public final class ChronicleVolume implements Volume, AutoCloseable {
  private static final long SPACE_MAX_AGE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  private final CompletableFuture<Throwable> failure = new CompletableFuture<>();
  private final CompletableFuture<Boolean> writable = new CompletableFuture<>();
  private final DiskThread logThread = new DiskThread("aloha-log", failure);
  private final DiskThread checkpointThread = new DiskThread("aloha-checkpoint", failure);
  private final VolumeFolder folder;
  private final LogBacklog backlog;
  private final LogWriter log;
  private final CheckpointFiles checkpoints;
  private long lastNumber;
  private long freeBytes;
  private long totalBytes;
  private long measuredNanos = System.nanoTime() - SPACE_MAX_AGE_NANOS;

  private ChronicleVolume(VolumeFolder folder, Executor loop) throws IOException {
    this.folder = folder;
    lastNumber = folder.highestNumber();
    VolumeManifest manifest = VolumeRecovery.run(folder);
    lastNumber = Math.max(lastNumber, manifest.highestNumber());
    backlog = new LogBacklog(manifest);
    log = new LogWriter(folder, manifest, backlog, loop);
    checkpoints = new CheckpointFiles(folder, checkpointThread, logThread, log, loop);
    var unused = failure.thenAccept(cause -> halt(cause, loop));
    roll();
    logThread.submit(() -> writable.complete(true));
  }

  /**
   * Opens or makes the volume in a folder.
   *
   * @param loop runs callbacks on the role's thread. A failed write or sync reaches it as a task
   *     that throws {@link HaltException}.
   * @throws HaltException if the folder is in use, cannot be written or has a newer format
   */
  public static ChronicleVolume open(Path path, Executor loop) {
    try {
      VolumeFolder folder = VolumeFolder.hold(path);
      try {
        return new ChronicleVolume(folder, loop);
      } catch (IOException | RuntimeException e) {
        folder.close();
        throw e;
      }
    } catch (IOException e) {
      throw new HaltException("cannot open data folder " + path + ": " + VolumeFolder.describe(e));
    }
  }

  /**
   * Waits for the first segment. Chronicle takes a second or so to load, which it does while the
   * role replays.
   */
  public void awaitWritable() {
    if (!writable.join()) {
      throw haltFor(failure.join());
    }
  }

  @Override
  public Cursor readCheckpoint() {
    return new CheckpointCursor(folder, backlog.view(0).written());
  }

  @Override
  public Cursor readLog() {
    return new LogCursor(folder, backlog);
  }

  @Override
  public void append(byte[] record) {
    checkRecord(record);
    if (backlog.append(record)) {
      logThread.submit(log::drain);
    }
  }

  @Override
  public void sync(Runnable done) {
    backlog.sync(done);
    logThread.submit(log::drain);
  }

  @Override
  public void raiseLevel(int level) {
    if (level > Levels.NEWEST) {
      throw new IllegalArgumentException("this release could not open a volume of level " + level);
    }
    if (backlog.raiseLevel(level)) {
      logThread.submit(log::drain);
    }
  }

  @Override
  public long roll() {
    backlog.roll(++lastNumber);
    logThread.submit(log::drain);
    return lastNumber;
  }

  @Override
  public CheckpointDraft draftCheckpoint() {
    return checkpoints.draft(++lastNumber);
  }

  @Override
  public long freeBytes() {
    measureSpace();
    return freeBytes;
  }

  @Override
  public long totalBytes() {
    measureSpace();
    return totalBytes;
  }

  /** Syncs what was appended, and frees the folder. */
  @Override
  public void close() {
    checkpointThread.close();
    logThread.submit(log::drain);
    logThread.submit(log::sync);
    logThread.close();
    backlog.close();
    try (folder;
        log) {
      checkpoints.close();
    } catch (IOException e) {
      throw haltFor(e);
    }
  }

  static void checkRecord(byte[] record) {
    if (record.length == 0) {
      throw new IllegalArgumentException("a record cannot be empty");
    }
  }

  private void halt(Throwable cause, Executor loop) {
    backlog.close();
    writable.complete(false);
    loop.execute(
        () -> {
          throw haltFor(cause);
        });
  }

  private HaltException haltFor(Throwable cause) {
    return new HaltException(
        "cannot write to data folder %s: %s; check its disk, then start the node again"
            .formatted(folder.path(), VolumeFolder.describe(cause)));
  }

  private void measureSpace() {
    long now = System.nanoTime();
    if (now - measuredNanos >= SPACE_MAX_AGE_NANOS) {
      File disk = folder.path().toFile();
      freeBytes = disk.getUsableSpace();
      totalBytes = disk.getTotalSpace();
      measuredNanos = now;
    }
  }
}
