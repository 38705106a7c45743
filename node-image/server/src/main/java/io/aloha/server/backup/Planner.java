package io.aloha.server.backup;

import io.aloha.server.backup.stored.Archive;
import io.aloha.server.backup.stored.BackupException;
import io.aloha.server.backup.stored.BackupException.Reason;
import io.aloha.server.backup.stored.Backups;
import io.aloha.server.backup.stored.Location;
import io.aloha.server.backup.stored.Manifest;
import io.aloha.server.backup.stored.Stretch;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** Finds the files that make up the state that a {@link Source} asks for. */
final class Planner {
  private static final int MOST_RANGES_SHOWN = 5;

  private final Source source;
  private final Location location;
  private final Progress progress;
  private final Map<String, List<Stretch>> stretches = new HashMap<>();

  /** Newest first. */
  private final List<Manifest> all;

  Planner(Source source, Progress progress) {
    this.source = source;
    this.progress = progress;
    location = source.location();
    all = new Backups(location).complete(this::damaged);
  }

  /** A damaged manifest may be the newest, and choosing an older backup would lose data quietly. */
  private void damaged(BackupException damage) {
    if (source.backup() == null) {
      throw new BackupException(
          damage.reason(), "%s; to use another backup, give its name", damage.getMessage());
    }
  }

  Plan plan() {
    String name = source.backup();
    List<Manifest> candidates = name == null ? all : List.of(new Backups(location).get(name));
    if (candidates.isEmpty()) {
      throw noBackup();
    }
    Instant time = source.time();
    if (time != null) {
      return before(time, candidates);
    }
    Manifest backup = candidates.get(0);
    return name == null ? newest(backup) : plan(backup, backup.version(), Instant.MAX);
  }

  private Plan newest(Manifest backup) {
    Optional<Stretch> next = afterGap(backup);
    if (next.isPresent()) {
      requireBeginning(backup, next.get());
      progress.note(
          "The archive goes on from %s after a gap, but no backup does, so that part cannot be used"
              .formatted(next.get().first().time()));
    }
    return plan(backup, reach(backup), Instant.MAX);
  }

  private Plan before(Instant time, List<Manifest> candidates) {
    List<Manifest> earlier = candidates.stream().filter(one -> one.time().isBefore(time)).toList();
    Map<String, Manifest> byHistory = new LinkedHashMap<>();
    for (Manifest backup : earlier) {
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
          byHistory.values().stream().map(Manifest::name).collect(Collectors.joining(" or ")));
    }
    if (byHistory.isEmpty()) {
      earlier.stream()
          .findFirst()
          .ifPresent(backup -> afterGap(backup).ifPresent(next -> requireBeginning(backup, next)));
      throw outside(time, candidates);
    }
    Manifest backup = byHistory.values().iterator().next();
    return plan(backup, reach(backup), time);
  }

  /** Tells a lost file from a time when no archiver ran. */
  private void requireBeginning(Manifest backup, Stretch next) {
    if (!next.isBeginning()) {
      throw new BackupException(
          Reason.MISSING,
          "a file is missing from %s: none has the versions from %d to %d, up to about %s; restore the backup %s by its name, or to an earlier time",
          new Archive(location, backup.history()).describe(),
          reach(backup) + 1,
          next.first().after(),
          next.first().time(),
          backup.name());
    }
  }

  private Plan plan(Manifest backup, long through, Instant before) {
    long highest =
        LongStream.concat(
                all.stream()
                    .filter(other -> other.history().equals(backup.history()))
                    .mapToLong(Manifest::version),
                stretchesOf(backup).stream().mapToLong(stretch -> stretch.last().through()))
            .reduce(backup.version(), Math::max);
    return new Plan(location, backup, through, before, highest);
  }

  private Optional<Stretch> continuation(Manifest backup) {
    return stretchesOf(backup).stream().filter(stretch -> stretch.continues(backup)).findFirst();
  }

  private long reach(Manifest backup) {
    return continuation(backup).map(stretch -> stretch.last().through()).orElse(backup.version());
  }

  private Optional<Stretch> afterGap(Manifest backup) {
    long reach = reach(backup);
    return stretchesOf(backup).stream().filter(next -> next.first().after() > reach).findFirst();
  }

  private List<Stretch> stretchesOf(Manifest backup) {
    return stretches.computeIfAbsent(
        backup.history(), history -> new Archive(location, history).stretches());
  }

  private BackupException outside(Instant time, List<Manifest> candidates) {
    Map<Stretch, Instant> starts = new LinkedHashMap<>();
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
    List<String> unfinished = new Backups(location).names();
    return new BackupException(
        Reason.MISSING,
        "there is no complete backup at %s: %s",
        location.describe(""),
        unfinished.isEmpty()
            ? "give the location that the backup was taken to, which has the folder 'backups'"
            : "the manifest of " + unfinished.get(unfinished.size() - 1) + " is missing");
  }
}
