package io.aloha.tools.backup;

import io.aloha.tools.backup.stored.BackupLocation;
import io.aloha.tools.backup.stored.BackupManifest;
import java.time.Instant;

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

  /** Reads and checks every file that a restore would. */
  public RestoredState verify(ProgressListener progress) {
    RestoredState state = new PlanReplay(this, new KeyCounter(), progress).run();
    progress.advance(1, backup.keys(), state.bytes());
    return state;
  }
}
