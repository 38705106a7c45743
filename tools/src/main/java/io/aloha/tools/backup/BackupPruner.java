package io.aloha.tools.backup;

import io.aloha.tools.backup.stored.BackupCatalog;
import io.aloha.tools.backup.stored.BackupException;
import io.aloha.tools.backup.stored.BackupLocation;
import io.aloha.tools.backup.stored.BackupManifest;
import io.aloha.tools.backup.stored.ChangeArchive;
import io.aloha.tools.backup.stored.SegmentRange;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** Deletes backups, and then whatever no remaining backup needs. */
public record BackupPruner(BackupLocation location, ProgressListener progress) {
  /** What is unfinished for this long is taken to be abandoned. */
  private static final Duration GRACE = Duration.ofDays(1);

  /** Gives the name, unless there was nothing under it. */
  public List<String> delete(String name, Instant now) {
    BackupCatalog backups = new BackupCatalog(location);
    boolean present = backups.names().contains(name);
    backups.delete(name);
    sweep(now);
    return present ? List.of(name) : List.of();
  }

  /**
   * Keeps the newest of the complete backups whose names start with one of the prefixes, or of all
   * if there are no prefixes, and gives the names of the others.
   */
  public List<String> prune(int keep, List<String> prefixes, Instant now) {
    if (keep < 1) {
      throw new IllegalArgumentException("the newest backup is always kept");
    }
    BackupCatalog backups = new BackupCatalog(location);
    List<String> surplus =
        backups.complete(damage -> {}).stream()
            .map(BackupManifest::name)
            .filter(name -> prefixes.isEmpty() || prefixes.stream().anyMatch(name::startsWith))
            .skip(keep)
            .toList();
    surplus.forEach(backups::delete);
    sweep(now);
    return surplus;
  }

  private void sweep(Instant now) {
    BackupCatalog backups = new BackupCatalog(location);
    List<BackupException> damage = new ArrayList<>();
    List<BackupManifest> kept = backups.complete(damage::add);
    if (!damage.isEmpty()) {
      progress.note(
          "The archive is kept whole while a manifest is unreadable: "
              + damage.get(0).getMessage());
      return;
    }
    Instant abandoned = now.minus(GRACE);
    backups.names().forEach(name -> backups.deleteAttempts(name, abandoned));
    for (ChangeArchive archive : ChangeArchive.all(location)) {
      OptionalLong oldest =
          kept.stream()
              .filter(backup -> backup.history().equals(archive.history()))
              .mapToLong(BackupManifest::version)
              .min();
      if (oldest.isPresent()) {
        archive.deleteBefore(oldest.getAsLong());
      } else if (hasEnded(archive, kept, abandoned)) {
        archive.delete();
      }
    }
  }

  /** An archive that has no backup and has not ended is waiting for its first. */
  private static boolean hasEnded(
      ChangeArchive archive, List<BackupManifest> kept, Instant abandoned) {
    List<SegmentRange> ranges = archive.ranges();
    if (ranges.isEmpty()) {
      return false;
    }
    Instant end = ranges.get(ranges.size() - 1).last().time();
    return end.isBefore(abandoned)
        || (!kept.isEmpty() && end.isBefore(kept.get(kept.size() - 1).time()));
  }
}
