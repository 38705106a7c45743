package io.aloha.tools.backup;

import io.aloha.tools.backup.stored.BackupManifest;
import java.time.Instant;

/**
 * A backup, and the last epoch of the archive that was put on top of it.
 *
 * @param version that epoch's, or the backup's if there was none
 * @param bytes of the backup's files and the changes
 */
public record RestoredState(BackupManifest backup, long version, Instant time, long bytes) {
  public static RestoredState of(BackupManifest backup) {
    return new RestoredState(backup, backup.version(), backup.time(), backup.bytes());
  }
}
