package io.aloha.tools.backup;

import io.aloha.tools.backup.stored.ArchiveSegment;
import io.aloha.tools.backup.stored.BackupException;
import io.aloha.tools.backup.stored.BackupException.Reason;
import io.aloha.tools.backup.stored.BackupLocation;
import io.aloha.tools.backup.stored.BackupManifest;
import io.aloha.tools.backup.stored.ChangeArchive;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A backup, and the archived epochs after it that are neither above a version nor at or after a
 * time.
 *
 * @param highestVersion the highest that the backup's cluster is known to have reached
 */
public record RestorePlan(
    BackupLocation location,
    BackupManifest backup,
    long through,
    Instant before,
    long highestVersion) {
  /** Reads only manifests and the names of files. */
  public static RestorePlan of(RestoreSource source, ProgressListener progress) {
    return new RestorePlanner(source, progress).plan();
  }

  /**
   * The least level that a cluster needs for this state. A level never falls within a history, so
   * the last segment that will be played speaks for all before it, and only that file is read.
   */
  public int level() {
    ChangeArchive archive = new ChangeArchive(location, backup.history());
    return lastSegment(archive)
        .map(archive::levelOf)
        .map(level -> Math.max(level, backup.level()))
        .orElse(backup.level());
  }

  /** Fails unless a cluster at that level can hold this state. */
  public void requireFitsLevel(int clusterLevel) {
    int needed = level();
    if (needed > clusterLevel) {
      throw new BackupException(
          Reason.LEVEL_TOO_LOW,
          "the backup %s%s needs level %d, but the cluster is held at level %d; nothing was loaded. Raise spec.level, or --level of 'aloha local'",
          backup.name(),
          needed > backup.level() ? " with its archive" : "",
          needed,
          clusterLevel);
    }
  }

  /** Reads and checks every file that a restore would. */
  public RestoredState verify(ProgressListener progress) {
    RestoredState state = new PlanReplay(this, new KeyCounter(), progress).run();
    progress.advance(1, backup.keys(), state.bytes());
    return state;
  }

  /** Chooses segments by their names, just as {@link PlanReplay} does. */
  private Optional<ArchiveSegment> lastSegment(ChangeArchive archive) {
    AtomicReference<@Nullable ArchiveSegment> last = new AtomicReference<>();
    if (backup.version() < through) {
      archive.scan(
          backup.time(),
          segment -> {
            ArchiveSegment previous = last.get();
            if (!segment.follows(previous == null ? backup.version() : previous.through())) {
              return true;
            }
            last.set(segment);
            return segment.through() < through && segment.time().isBefore(before);
          });
    }
    return Optional.ofNullable(last.get());
  }
}
