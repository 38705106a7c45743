package io.aloha.tools.backup.stored;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aloha.cluster.membership.Levels;
import io.aloha.tools.backup.stored.ArchiveSegment.Change;
import io.aloha.tools.backup.stored.BackupException.Reason;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * The archived changes of one history. Segments may overlap, when two archivers run, and then
 * agree. They lie in a folder for each day, and only one day's names are in memory at a time.
 */
public record ChangeArchive(BackupLocation location, String history) {
  static final Pattern HISTORY = Pattern.compile("[0-9a-f]{16}-[0-9]{1,19}");

  private static final String FOLDER = "archive";
  private static final String FORKED = "forked";
  private static final Pattern DAY = Pattern.compile("[0-9]{4}-[0-9]{2}-[0-9]{2}");

  public static List<ChangeArchive> all(BackupLocation location) {
    return location.list(FOLDER).stream()
        .filter(HISTORY.asMatchPredicate())
        .map(history -> new ChangeArchive(location, history))
        .toList();
  }

  /** Offers the segments from that day on, by their last version, for as long as it says true. */
  public void scan(Instant from, Predicate<ArchiveSegment> wantsMore) {
    for (String day : days()) {
      if (day.compareTo(ArchiveSegment.dayOf(from)) >= 0) {
        for (ArchiveSegment segment : segments(day)) {
          if (!wantsMore.test(segment)) {
            return;
          }
        }
      }
    }
  }

  /** Oldest first, with a gap between each and the next. */
  public List<SegmentRange> ranges() {
    Deque<SegmentRange> found = new ArrayDeque<>();
    scan(
        Instant.EPOCH,
        segment -> {
          ArchiveSegment first = segment;
          while (!found.isEmpty() && found.getLast().last().through() >= segment.after()) {
            ArchiveSegment earlier = found.removeLast().first();
            first = earlier.after() <= first.after() ? earlier : first;
          }
          return found.add(new SegmentRange(first, segment));
        });
    return List.copyOf(found);
  }

  /** Stores a segment, whose changes a cluster made at that level or below it. */
  public void write(ArchiveSegment segment, int level, List<Change> changes) {
    FileBody body = new FileBody().bytes(label(segment, level).getBytes(UTF_8));
    for (Change change : changes) {
      body.number(change.version()).number(change.time().toEpochMilli()).bytes(change.chunk());
    }
    location.create(pathOf(segment.path()), FileEnvelope.CHANGES.seal(level, body.pieces()).file());
  }

  /** The level that was in force when the segment was stored. This reads and checks its file. */
  public int levelOf(ArchiveSegment segment) {
    return open(segment).format();
  }

  public List<Change> read(ArchiveSegment segment) {
    String name = describe(segment);
    ByteBuffer body = open(segment).body();
    List<Change> changes = new ArrayList<>();
    while (body.hasRemaining()) {
      changes.add(
          new Change(
              FileBody.takeNumber(body, name),
              Instant.ofEpochMilli(FileBody.takeNumber(body, name)),
              FileBody.takeBytes(body, name)));
    }
    return changes;
  }

  public String describe(ArchiveSegment segment) {
    return location.describe(pathOf(segment.path()));
  }

  public String describe() {
    return location.describe(FOLDER + "/" + history);
  }

  /** Deletes the segments that end before a version, but for the last, where archivers go on. */
  public void deleteBefore(long version) {
    List<String> days = days();
    for (int i = 0; i < days.size(); i++) {
      List<ArchiveSegment> segments = segments(days.get(i));
      boolean lastDay = i == days.size() - 1;
      if (!lastDay && segments.stream().allMatch(segment -> segment.through() < version)) {
        location.deleteFolder(pathOf(days.get(i)));
      } else {
        segments.stream()
            .limit(Math.max(0, segments.size() - 1))
            .filter(segment -> segment.through() < version)
            .forEach(segment -> location.delete(pathOf(segment.path())));
        return;
      }
    }
  }

  public void delete() {
    location.deleteFolder(FOLDER + "/" + history);
  }

  /** Records for good that the cluster has left this line of epochs, while keeping its name. */
  public void markForked() {
    location.create(pathOf(FORKED), new byte[0]);
  }

  public boolean isForked() {
    return location.read(pathOf(FORKED)).isPresent();
  }

  /** Checks a segment's file, and leaves its body at the first change. */
  private FileEnvelope.Opened open(ArchiveSegment segment) {
    String name = describe(segment);
    byte[] file =
        location
            .read(pathOf(segment.path()))
            .orElseThrow(() -> new BackupException(Reason.MISSING, "%s is missing", name));
    FileEnvelope.Opened opened = FileEnvelope.CHANGES.open(file, name);
    String label = new String(FileBody.takeBytes(opened.body(), name), UTF_8);
    if (!label.equals(label(segment, opened.format()))) {
      throw FileEnvelope.altered(name, "it was written under another name or in another format");
    }
    return opened;
  }

  private List<String> days() {
    return location.list(FOLDER + "/" + history).stream().filter(DAY.asMatchPredicate()).toList();
  }

  private List<ArchiveSegment> segments(String day) {
    return location.list(pathOf(day)).stream()
        .flatMap(name -> ArchiveSegment.named(name).stream())
        .sorted(
            Comparator.comparingLong(ArchiveSegment::through)
                .thenComparing(ArchiveSegment::after, Comparator.reverseOrder()))
        .toList();
  }

  private String label(ArchiveSegment segment, int level) {
    return history + "/" + segment.path() + (level == Levels.FIRST ? "" : " level " + level);
  }

  private String pathOf(String inside) {
    return FOLDER + "/" + history + "/" + inside;
  }
}
