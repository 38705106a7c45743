package io.aloha.tools.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aloha.cluster.wire.Sha256;
import io.aloha.tools.backup.stored.ArchiveSegment;
import io.aloha.tools.backup.stored.ArchiveSegment.Change;
import io.aloha.tools.backup.stored.BackupException;
import io.aloha.tools.backup.stored.BackupException.Reason;
import io.aloha.tools.backup.stored.BackupLocation;
import io.aloha.tools.backup.stored.ChangeArchive;
import io.aloha.tools.backup.stored.SegmentRange;
import io.aloha.tools.client.FrontEndEndpoint;
import io.aloha.tools.client.StatusReply;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Copies a cluster's committed epochs into its archive. It keeps no state of its own: the archive
 * says where to go on, and the cluster's hold moves only over what is stored. Followers of one
 * location share that hold.
 */
final class ChangeFollower implements AutoCloseable {
  /** How long the cluster keeps changes for a follower that has stopped. */
  private static final Duration HOLD = Duration.ofHours(1);

  /** How often an idle cluster's archive advances, which shows that nothing has happened. */
  private static final Duration HEARTBEAT = Duration.ofSeconds(10);

  private static final int SEGMENT_BYTES = 8 << 20;

  /** What a change costs in memory beyond its chunk, roughly. */
  private static final int CHANGE_BYTES = 128;

  private static final String GONE = "TOOOLD";

  private final BackupConnection connection;
  private final BackupLocation location;
  private final ProgressListener progress;
  private final String hold;
  private volatile @Nullable Position position;
  private boolean checked;
  private long wroteAt = System.nanoTime() - HEARTBEAT.toNanos();

  /** The range that is being extended. */
  record Position(ChangeArchive archive, SegmentRange range) {}

  /** The changes up to a version. */
  private record Page(long through, Instant time, List<Change> changes) {}

  ChangeFollower(FrontEndEndpoint frontEnd, BackupLocation location, ProgressListener progress) {
    connection = new BackupConnection(frontEnd);
    this.location = location;
    this.progress = progress;
    hold = holdFor(location);
  }

  static String holdFor(BackupLocation location) {
    byte[] digest = Sha256.sha256().digest(location.describe("").getBytes(UTF_8));
    return "archive-" + HexFormat.of().formatHex(digest, 0, 8);
  }

  /** Any thread may ask. */
  Optional<Position> position() {
    return Optional.ofNullable(position);
  }

  /** Stores all that was committed before the call, or else starts anew after a gap. */
  void catchUp() {
    boolean wasChecked = checked;
    checked = false;
    String history = connection.status().history();
    Position from = position;
    if (from == null
        || !from.archive().history().equals(history)
        || !(wasChecked || canResume(from))
        || !extend(from)) {
      open(new ChangeArchive(location, history));
    }
    checked = true;
  }

  /** The archive may be further than this follower knew, if another one has been at work. */
  private void open(ChangeArchive archive) {
    position = null;
    if (archive.isForked()) {
      throw forked(archive);
    }
    List<SegmentRange> ranges = archive.ranges();
    if (!ranges.isEmpty()) {
      Position end = new Position(archive, ranges.get(ranges.size() - 1));
      if (canResume(end) && extend(end)) {
        return;
      }
      List<SegmentRange> now = archive.ranges();
      if (!now.equals(ranges)) {
        throw new BackupException(Reason.UNAVAILABLE, "another archiver is ahead of this one");
      }
      progress.note(
          "The archive has a gap: the cluster no longer has the changes after "
              + end.range().last().time());
    }
    List<?> held = (List<?>) connection.call("ALOHA.HOLD", hold, HOLD.toSeconds(), "CHANGES");
    long version = BackupConnection.number(held, 0);
    ArchiveSegment beginning =
        new ArchiveSegment(
            version, version, Instant.ofEpochMilli(BackupConnection.number(held, 1)));
    store(archive, beginning, beginning, List.of());
  }

  /**
   * A cluster that was started from copies of its volumes has the same history's name, but uses
   * versions again. It is then behind its archive, or has the archive's versions at later times.
   */
  private boolean canResume(Position from) {
    ArchiveSegment last = from.range().last();
    boolean forked =
        (Long) connection.call("ALOHA.VERSION") < last.through()
            || changes(last.after()).stream()
                .flatMap(page -> page.changes().stream())
                .anyMatch(
                    one -> one.version() <= last.through() && one.time().isAfter(last.time()));
    if (forked && connection.status().history().equals(from.archive().history())) {
      position = null;
      from.archive().markForked();
      throw forked(from.archive());
    }
    return !forked && holdAt(last.through());
  }

  /** False if the cluster no longer has the changes that come next. */
  private boolean extend(Position from) {
    position = from;
    ArchiveSegment last = from.range().last();
    boolean due = System.nanoTime() - wroteAt > HEARTBEAT.toNanos();
    // Renewing the hold makes an epoch, and so tells the time.
    if (due && !holdAt(last.through())) {
      return false;
    }
    long target = (Long) connection.call("ALOHA.VERSION");
    while (last.through() < target) {
      Optional<Page> page = gather(last.through(), target);
      if (page.isEmpty()) {
        return false;
      }
      if (page.get().changes().isEmpty() && !due) {
        break;
      }
      last = new ArchiveSegment(last.through(), page.get().through(), page.get().time());
      store(from.archive(), from.range().first(), last, page.get().changes());
      if (!holdAt(last.through())) {
        return false;
      }
    }
    return true;
  }

  /** Reads one segment's worth of changes. */
  private Optional<Page> gather(long after, long target) {
    List<Change> changes = new ArrayList<>();
    long bytes = 0;
    for (long through = after; ; ) {
      Optional<Page> page = changes(through);
      if (page.isEmpty()) {
        return page;
      }
      if (page.get().through() <= through) {
        throw new BackupException(Reason.UNAVAILABLE, "the cluster has not computed its epochs");
      }
      through = page.get().through();
      changes.addAll(page.get().changes());
      bytes +=
          page.get().changes().stream().mapToLong(one -> one.chunk().length + CHANGE_BYTES).sum();
      if (through >= target || bytes >= SEGMENT_BYTES) {
        return Optional.of(new Page(through, page.get().time(), changes));
      }
    }
  }

  private Optional<Page> changes(long after) {
    return connection.callUnless(GONE, "ALOHA.CHANGES", after).map(reply -> page((List<?>) reply));
  }

  private static Page page(List<?> reply) {
    List<Change> changes = new ArrayList<>();
    for (int i = 2; i < reply.size(); i += 3) {
      Instant time = Instant.ofEpochMilli(BackupConnection.number(reply, i + 1));
      changes.add(new Change(BackupConnection.number(reply, i), time, (byte[]) reply.get(i + 2)));
    }
    return new Page(
        BackupConnection.number(reply, 0),
        Instant.ofEpochMilli(BackupConnection.number(reply, 1)),
        changes);
  }

  private void store(
      ChangeArchive archive, ArchiveSegment first, ArchiveSegment segment, List<Change> changes) {
    // Asked after the changes were read. A level never falls, so none of them is above this one.
    StatusReply status = connection.status();
    if (!status.history().equals(archive.history())) {
      throw new BackupException(Reason.UNAVAILABLE, "the cluster has begun a new history");
    }
    archive.write(segment, status.level(), changes);
    position = new Position(archive, new SegmentRange(first, segment));
    wroteAt = System.nanoTime();
  }

  private boolean holdAt(long version) {
    return connection
        .callUnless(GONE, "ALOHA.HOLD", hold, HOLD.toSeconds(), "CHANGES", "AT", version)
        .isPresent();
  }

  private static BackupException forked(ChangeArchive archive) {
    return new BackupException(
        Reason.BAD_LOCATION,
        "the cluster was started from an older copy of its volumes, and no longer agrees with %s; archive and back up to another location",
        archive.describe());
  }

  @Override
  public void close() {
    connection.close();
  }
}
