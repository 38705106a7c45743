package io.aloha.server.backup;

import io.aloha.server.backup.stored.Manifest;
import java.time.Instant;

/**
 * A backup, and the last epoch of the archive that was put on top of it.
 *
 * @param version that epoch's, or the backup's if there was none
 * @param bytes of the backup's files and the changes
 */
public record State(Manifest backup, long version, Instant time, long bytes) {
  public static State of(Manifest backup) {
    return new State(backup, backup.version(), backup.time(), backup.bytes());
  }
}
