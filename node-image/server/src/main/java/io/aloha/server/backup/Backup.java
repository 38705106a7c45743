package io.aloha.server.backup;

import io.aloha.server.backup.stored.Attempt;
import io.aloha.server.backup.stored.BackupException;
import io.aloha.server.backup.stored.BackupException.Reason;
import io.aloha.server.backup.stored.Backups;
import io.aloha.server.backup.stored.Location;
import io.aloha.server.backup.stored.Manifest;
import io.aloha.server.client.Endpoint;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;

/** Takes backups of one cluster to one location. */
public record Backup(Endpoint frontEnd, Location location, Patience patience) {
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
  public Manifest take(String name, boolean keepExisting) {
    Backups backups = new Backups(new PatientLocation(location, patience));
    for (int attempts = 0; ; attempts++) {
      Optional<Manifest> existing = backups.find(name);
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
      Optional<Manifest> taken = attempt(new Attempt(backups.location(), name));
      if (taken.isPresent()) {
        patience.progress().advance(1, taken.get().keys(), taken.get().bytes());
        tidy(() -> new Backups(location).deleteAttempts(name, Instant.MAX));
        return taken.get();
      }
    }
  }

  private Optional<Manifest> attempt(Attempt attempt) {
    try (Export export = new Export(frontEnd, "backup-" + attempt.id(), patience)) {
      if (export.copyTo(attempt::add)) {
        return attempt.finish(export.history(), export.version(), export.time(), export.keys());
      }
      patience.progress().note("Starting over: the cluster no longer has the backup's version");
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
      patience.progress().note("Files of an unfinished attempt may be left: " + e.getMessage());
    }
  }
}
