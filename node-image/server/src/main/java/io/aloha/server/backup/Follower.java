package io.aloha.server.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aloha.engine.wire.Digests;
import io.aloha.server.backup.stored.Archive;
import io.aloha.server.backup.stored.BackupException;
import io.aloha.server.backup.stored.BackupException.Reason;
import io.aloha.server.backup.stored.Location;
import io.aloha.server.backup.stored.Segment;
import io.aloha.server.backup.stored.Segment.Change;
import io.aloha.server.backup.stored.Stretch;
import io.aloha.server.client.Endpoint;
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
final class Follower implements AutoCloseable {
  /** How long the cluster keeps changes for a follower that has stopped. */
  private static final Duration HOLD = Duration.ofHours(1);

  /** How often an idle cluster's archive advances, which shows that nothing has happened. */
  private static final Duration HEARTBEAT = Duration.ofSeconds(10);

  private static final int SEGMENT_BYTES = 8 << 20;

  /** What a change costs in memory beyond its chunk, roughly. */
  private static final int CHANGE_BYTES = 128;

  private static final String GONE = "TOOOLD";

  private final Link link;
  private final Location location;
  private final Progress progress;
  private final String hold;
  private volatile @Nullable Position position;
  private boolean checked;
  private long wroteAt = System.nanoTime() - HEARTBEAT.toNanos();

  /** The stretch that is being extended. */
  record Position(Archive archive, Stretch stretch) {}

  /** The changes up to a version. */
  private record Page(long through, Instant time, List<Change> changes) {}

  Follower(Endpoint frontEnd, Location location, Progress progress) {
    link = new Link(frontEnd);
    this.location = location;
    this.progress = progress;
    hold = holdFor(location);
  }

  static String holdFor(Location location) {
    byte[] digest = Digests.sha256().digest(location.describe("").getBytes(UTF_8));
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
    String history = link.status().history();
    Position from = position;
    if (from == null
        || !from.archive().history().equals(history)
        || !(wasChecked || canResume(from))
        || !extend(from)) {
      open(new Archive(location, history));
    }
    checked = true;
  }

  /** The archive may be further than this follower knew, if another one has been at work. */
  private void open(Archive archive) {
    position = null;
    if (archive.isForked()) {
      throw forked(archive);
    }
    List<Stretch> stretches = archive.stretches();
    if (!stretches.isEmpty()) {
      Position end = new Position(archive, stretches.get(stretches.size() - 1));
      if (canResume(end) && extend(end)) {
        return;
      }
      List<Stretch> now = archive.stretches();
      if (!now.equals(stretches)) {
        throw new BackupException(Reason.UNAVAILABLE, "another archiver is ahead of this one");
      }
      progress.note(
          "The archive has a gap: the cluster no longer has the changes after "
              + end.stretch().last().time());
    }
    List<?> held = (List<?>) link.call("ALOHA.HOLD", hold, HOLD.toSeconds(), "CHANGES");
    long version = Link.number(held, 0);
    Segment beginning = new Segment(version, version, Instant.ofEpochMilli(Link.number(held, 1)));
    store(archive, beginning, beginning, List.of());
  }

  /**
   * A cluster that was started from copies of its volumes has the same history's name, but uses
   * versions again. It is then behind its archive, or has the archive's versions at later times.
   */
  private boolean canResume(Position from) {
    Segment last = from.stretch().last();
    boolean forked =
        (Long) link.call("ALOHA.VERSION") < last.through()
            || changes(last.after()).stream()
                .flatMap(page -> page.changes().stream())
                .anyMatch(
                    one -> one.version() <= last.through() && one.time().isAfter(last.time()));
    if (forked && link.status().history().equals(from.archive().history())) {
      position = null;
      from.archive().markForked();
      throw forked(from.archive());
    }
    return !forked && holdAt(last.through());
  }

  /** False if the cluster no longer has the changes that come next. */
  private boolean extend(Position from) {
    position = from;
    Segment last = from.stretch().last();
    boolean due = System.nanoTime() - wroteAt > HEARTBEAT.toNanos();
    // Renewing the hold makes an epoch, and so tells the time.
    if (due && !holdAt(last.through())) {
      return false;
    }
    long target = (Long) link.call("ALOHA.VERSION");
    while (last.through() < target) {
      Optional<Page> page = gather(last.through(), target);
      if (page.isEmpty()) {
        return false;
      }
      if (page.get().changes().isEmpty() && !due) {
        break;
      }
      last = new Segment(last.through(), page.get().through(), page.get().time());
      store(from.archive(), from.stretch().first(), last, page.get().changes());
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
    return link.callUnless(GONE, "ALOHA.CHANGES", after).map(reply -> page((List<?>) reply));
  }

  private static Page page(List<?> reply) {
    List<Change> changes = new ArrayList<>();
    for (int i = 2; i < reply.size(); i += 3) {
      Instant time = Instant.ofEpochMilli(Link.number(reply, i + 1));
      changes.add(new Change(Link.number(reply, i), time, (byte[]) reply.get(i + 2)));
    }
    return new Page(Link.number(reply, 0), Instant.ofEpochMilli(Link.number(reply, 1)), changes);
  }

  private void store(Archive archive, Segment first, Segment segment, List<Change> changes) {
    if (!link.status().history().equals(archive.history())) {
      throw new BackupException(Reason.UNAVAILABLE, "the cluster has begun a new history");
    }
    archive.write(segment, changes);
    position = new Position(archive, new Stretch(first, segment));
    wroteAt = System.nanoTime();
  }

  private boolean holdAt(long version) {
    return link.callUnless(GONE, "ALOHA.HOLD", hold, HOLD.toSeconds(), "CHANGES", "AT", version)
        .isPresent();
  }

  private static BackupException forked(Archive archive) {
    return new BackupException(
        Reason.BAD_LOCATION,
        "the cluster was started from an older copy of its volumes, and no longer agrees with %s; archive and back up to another location",
        archive.describe());
  }

  @Override
  public void close() {
    link.close();
  }
}
