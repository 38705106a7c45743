package io.aloha.tools.backup;

import io.aloha.tools.backup.stored.BackupAttempt;
import io.aloha.tools.backup.stored.BackupCatalog;
import io.aloha.tools.backup.stored.BackupException;
import io.aloha.tools.backup.stored.BackupException.Reason;
import io.aloha.tools.backup.stored.BackupLocation;
import io.aloha.tools.backup.stored.BackupManifest;
import io.aloha.tools.client.FrontEndEndpoint;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;

/** Takes backups of one cluster to one location. */
public record BackupTaker(FrontEndEndpoint frontEnd, BackupLocation location, RetryPolicy retries) {
  private static final int MOST_ATTEMPTS = 5;
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  /** A name that no other backup has, and that sorts by time. */
  public static String freshName() {
    return STAMP.format(Instant.now()) + "-" + UUID.randomUUID().toString().substring(0, 6);
  }

  /**
   * Returns once the backup is complete. It holds all that was acknowledged before the call.
   *
   * @param keepExisting whether to give an earlier backup of that name, instead of failing
   */
  public BackupManifest take(String name, boolean keepExisting) {
    BackupCatalog backups = new BackupCatalog(new RetryingLocation(location, retries));
    for (int attempts = 0; ; attempts++) {
      Optional<BackupManifest> existing = backups.find(name);
      if (existing.isPresent() && keepExisting) {
        return existing.get();
      }
      if (existing.isPresent()) {
        throw new BackupException(
            Reason.NAME_TAKEN,
            "%s already has a backup named %s, which is never overwritten; choose another name",
            location.describe(""),
            name);
      }
      if (attempts == MOST_ATTEMPTS) {
        throw new BackupException(
            Reason.UNAVAILABLE,
            "the cluster dropped the backup's version %d times before it was read; it may be short of memory or disk",
            attempts);
      }
      Optional<BackupManifest> taken = attempt(new BackupAttempt(backups.location(), name));
      if (taken.isPresent()) {
        retries.progress().advance(1, taken.get().keys(), taken.get().bytes());
        tidy(() -> new BackupCatalog(location).deleteAttempts(name, Instant.MAX));
        return taken.get();
      }
    }
  }

  private Optional<BackupManifest> attempt(BackupAttempt attempt) {
    try (SnapshotExport export = new SnapshotExport(frontEnd, "backup-" + attempt.id(), retries)) {
      if (export.copyTo(attempt::add)) {
        return attempt.finish(
            export.history(), export.version(), export.time(), export.level(), export.keys());
      }
      retries.progress().note("Starting over: the cluster no longer has the backup's version");
      return Optional.empty();
    } finally {
      tidy(attempt::discard);
    }
  }

  /** Files that no manifest lists do no harm, and pruning deletes them later. */
  private void tidy(Runnable deletion) {
    try {
      deletion.run();
    } catch (BackupException e) {
      retries.progress().note("Files of an unfinished attempt may be left: " + e.getMessage());
    }
  }
}
