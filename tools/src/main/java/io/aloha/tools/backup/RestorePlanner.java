package io.aloha.tools.backup;

import io.aloha.tools.backup.stored.BackupCatalog;
import io.aloha.tools.backup.stored.BackupException;
import io.aloha.tools.backup.stored.BackupException.Reason;
import io.aloha.tools.backup.stored.BackupLocation;
import io.aloha.tools.backup.stored.BackupManifest;
import io.aloha.tools.backup.stored.ChangeArchive;
import io.aloha.tools.backup.stored.SegmentRange;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** Finds the files that make up the state that a {@link RestoreSource} asks for. */
final class RestorePlanner {
  private static final int MOST_RANGES_SHOWN = 5;

  private final RestoreSource source;
  private final BackupLocation location;
  private final ProgressListener progress;
  private final Map<String, List<SegmentRange>> rangesByHistory = new HashMap<>();

  /** Newest first. */
  private final List<BackupManifest> all;

  RestorePlanner(RestoreSource source, ProgressListener progress) {
    this.source = source;
    this.progress = progress;
    location = source.location();
    all = new BackupCatalog(location).complete(this::damaged);
  }

  /** A damaged manifest may be the newest, and choosing an older backup would lose data quietly. */
  private void damaged(BackupException damage) {
    if (source.backup() == null) {
      throw new BackupException(
          damage.reason(), "%s; to use another backup, give its name", damage.getMessage());
    }
  }

  RestorePlan plan() {
    String name = source.backup();
    List<BackupManifest> candidates =
        name == null ? all : List.of(new BackupCatalog(location).get(name));
    if (candidates.isEmpty()) {
      throw noBackup();
    }
    Instant time = source.time();
    if (time != null) {
      return before(time, candidates);
    }
    BackupManifest backup = candidates.get(0);
    return name == null ? newest(backup) : plan(backup, backup.version(), Instant.MAX);
  }

  private RestorePlan newest(BackupManifest backup) {
    Optional<SegmentRange> next = afterGap(backup);
    if (next.isPresent()) {
      requireBeginning(backup, next.get());
      progress.note(
          "The archive goes on from %s after a gap, but no backup does, so that part cannot be used"
              .formatted(next.get().first().time()));
    }
    return plan(backup, reach(backup), Instant.MAX);
  }

  private RestorePlan before(Instant time, List<BackupManifest> candidates) {
    List<BackupManifest> earlier =
        candidates.stream().filter(one -> one.time().isBefore(time)).toList();
    Map<String, BackupManifest> byHistory = new LinkedHashMap<>();
    for (BackupManifest backup : earlier) {
      if (continuation(backup).filter(on -> !on.last().time().isBefore(time)).isPresent()) {
        byHistory.putIfAbsent(backup.history(), backup);
      }
    }
    if (byHistory.size() > 1) {
      throw new BackupException(
          Reason.AMBIGUOUS,
          "%d clusters were archiving to %s at %s; choose one by naming its backup: %s",
          byHistory.size(),
          location.describe(""),
          time,
          byHistory.values().stream()
              .map(BackupManifest::name)
              .collect(Collectors.joining(" or ")));
    }
    if (byHistory.isEmpty()) {
      earlier.stream()
          .findFirst()
          .ifPresent(backup -> afterGap(backup).ifPresent(next -> requireBeginning(backup, next)));
      throw outside(time, candidates);
    }
    BackupManifest backup = byHistory.values().iterator().next();
    return plan(backup, reach(backup), time);
  }

  /** Tells a lost file from a time when no archiver ran. */
  private void requireBeginning(BackupManifest backup, SegmentRange next) {
    if (!next.isBeginning()) {
      throw new BackupException(
          Reason.MISSING,
          "a file is missing from %s: none has the versions from %d to %d, up to about %s; restore the backup %s by its name, or to an earlier time",
          new ChangeArchive(location, backup.history()).describe(),
          reach(backup) + 1,
          next.first().after(),
          next.first().time(),
          backup.name());
    }
  }

  private RestorePlan plan(BackupManifest backup, long through, Instant before) {
    long highest =
        LongStream.concat(
                all.stream()
                    .filter(other -> other.history().equals(backup.history()))
                    .mapToLong(BackupManifest::version),
                rangesOf(backup).stream().mapToLong(range -> range.last().through()))
            .reduce(backup.version(), Math::max);
    return new RestorePlan(location, backup, through, before, highest);
  }

  private Optional<SegmentRange> continuation(BackupManifest backup) {
    return rangesOf(backup).stream().filter(range -> range.continues(backup)).findFirst();
  }

  private long reach(BackupManifest backup) {
    return continuation(backup).map(range -> range.last().through()).orElse(backup.version());
  }

  private Optional<SegmentRange> afterGap(BackupManifest backup) {
    long reach = reach(backup);
    return rangesOf(backup).stream().filter(next -> next.first().after() > reach).findFirst();
  }

  private List<SegmentRange> rangesOf(BackupManifest backup) {
    return rangesByHistory.computeIfAbsent(
        backup.history(), history -> new ChangeArchive(location, history).ranges());
  }

  private BackupException outside(Instant time, List<BackupManifest> candidates) {
    Map<SegmentRange, Instant> starts = new LinkedHashMap<>();
    candidates.forEach(one -> continuation(one).ifPresent(on -> starts.put(on, one.time())));
    List<String> ranges = new ArrayList<>();
    starts.forEach((on, start) -> ranges.add("after " + start + " up to " + on.last().time()));
    return new BackupException(
        Reason.OUTSIDE_ARCHIVE,
        "%s is outside the archive at %s, which %s",
        time,
        location.describe(""),
        ranges.isEmpty()
            ? "holds no changes that follow a backup; restore without a time"
            : "covers the times "
                + ranges.stream().limit(MOST_RANGES_SHOWN).collect(Collectors.joining(", and ")));
  }

  private BackupException noBackup() {
    List<String> unfinished = new BackupCatalog(location).names();
    return new BackupException(
        Reason.MISSING,
        "there is no complete backup at %s: %s",
        location.describe(""),
        unfinished.isEmpty()
            ? "give the location that the backup was taken to, which has the folder 'backups'"
            : "the manifest of " + unfinished.get(unfinished.size() - 1) + " is missing");
  }
}
