package io.aloha.tools.backup;

import io.aloha.cluster.wire.MalformedException;
import io.aloha.store.backup.BackupChunk;
import io.aloha.tools.backup.stored.ArchiveSegment;
import io.aloha.tools.backup.stored.ArchiveSegment.Change;
import io.aloha.tools.backup.stored.BackupCatalog;
import io.aloha.tools.backup.stored.BackupException;
import io.aloha.tools.backup.stored.BackupException.Reason;
import io.aloha.tools.backup.stored.BackupManifest;
import io.aloha.tools.backup.stored.ChangeArchive;
import java.time.Instant;
import java.util.List;

/** Plays a plan's keys and changes, in order and each once, to a visitor that starts empty. */
final class PlanReplay {
  private final RestorePlan plan;
  private final BackupManifest backup;
  private final ChangeArchive archive;
  private final BackupChunk.Visitor target;
  private final ProgressListener progress;
  private final Keys keysOnly = new Keys();

  /** All epochs up to this version have been played, or passed over as too late. */
  private long position;

  private boolean reachedTime;
  private long version;
  private Instant time;
  private long bytes;

  PlanReplay(RestorePlan plan, BackupChunk.Visitor target, ProgressListener progress) {
    this.plan = plan;
    this.target = target;
    this.progress = progress;
    backup = plan.backup();
    archive = new ChangeArchive(plan.location(), backup.history());
    position = backup.version();
    version = backup.version();
    time = backup.time();
  }

  RestoredState run() {
    double weight = isDone() ? 0.99 : 0.5;
    BackupCatalog backups = new BackupCatalog(plan.location());
    double total = backup.bytes();
    for (BackupManifest.KeysFile file : backup.files()) {
      long before = bytes;
      backups.read(
          backup,
          file,
          chunk -> {
            decode(backups.describe(backup, file), () -> BackupChunk.read(chunk, keysOnly));
            bytes += chunk.length;
            progress.advance(weight * bytes / total, keysOnly.puts, bytes);
          });
      bytes = before + file.bytes();
    }
    if (keysOnly.puts != backup.keys()) {
      throw new BackupException(
          Reason.ALTERED,
          "the backup %s was altered: it has %d keys, and its manifest says %d",
          backup.name(),
          keysOnly.puts,
          backup.keys());
    }
    if (!isDone()) {
      archive.scan(backup.time(), this::play);
    }
    if (!isDone()) {
      throw new BackupException(
          Reason.MISSING,
          "the file with the versions after %d has gone missing from %s",
          position,
          archive.describe());
    }
    return new RestoredState(backup, version, time, bytes);
  }

  private boolean isDone() {
    return reachedTime || position >= plan.through();
  }

  /** A segment that starts too late is passed over, as one that ends later covers the hole. */
  private boolean play(ArchiveSegment segment) {
    if (segment.follows(position)) {
      List<Change> changes = archive.read(segment);
      for (int start = 0, end = 0; start < changes.size(); start = end) {
        while (end < changes.size() && changes.get(end).version() == changes.get(start).version()) {
          end++;
        }
        List<Change> epoch = changes.subList(start, end);
        decode(archive.describe(segment), () -> playEpoch(epoch));
      }
      position = segment.through();
      reachedTime = !segment.time().isBefore(plan.before());
      double share = (position - backup.version()) / (double) (plan.through() - backup.version());
      progress.advance(0.5 + 0.49 * Math.min(1, share), backup.keys(), bytes);
    }
    return !isDone();
  }

  /** Every partition tells of a FLUSHALL, and a second flush would undo the first one's keys. */
  private void playEpoch(List<Change> epoch) {
    Change first = epoch.get(0);
    if (first.version() <= position || !first.time().isBefore(plan.before())) {
      return;
    }
    if (epoch.stream().anyMatch(change -> BackupChunk.flushes(change.chunk()))) {
      target.flush();
    }
    for (Change change : epoch) {
      BackupChunk.read(change.chunk(), keysOnly);
      bytes += change.chunk().length;
    }
    version = first.version();
    time = first.time();
  }

  private static void decode(String file, Runnable reading) {
    try {
      reading.run();
    } catch (MalformedException e) {
      throw new BackupException(
          Reason.NEWER_FORMAT,
          "%s matches its checksum but has data that this release cannot read (%s); use a newer release",
          file,
          e.getMessage());
    }
  }

  /** Passes on all but flushes. */
  private final class Keys implements BackupChunk.Visitor {
    private long puts;

    @Override
    public void flush() {}

    @Override
    public void delete(byte[] key) {
      target.delete(key);
    }

    @Override
    public void put(byte[] key, byte[] value, long expiryMillis) {
      puts++;
      target.put(key, value, expiryMillis);
    }
  }
}
