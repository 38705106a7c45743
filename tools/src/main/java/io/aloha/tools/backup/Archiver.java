package io.aloha.tools.backup;

import io.aloha.server.thread.DaemonThreads;
import io.aloha.tools.backup.ChangeFollower.Position;
import io.aloha.tools.backup.stored.ArchiveSegment;
import io.aloha.tools.backup.stored.BackupCatalog;
import io.aloha.tools.backup.stored.BackupException;
import io.aloha.tools.backup.stored.BackupLocation;
import io.aloha.tools.backup.stored.BackupManifest;
import io.aloha.tools.client.FrontEndEndpoint;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a location fit for restores to any recent moment, until it is closed. One thread follows
 * the cluster's changes, and another takes a backup whenever they have none to start from. Neither
 * ever gives up.
 */
public final class Archiver implements AutoCloseable {
  private static final Duration PERIOD = Duration.ofSeconds(1);
  private static final Duration BASE_CHECK = Duration.ofMinutes(1);
  private static final Duration BACKUP_RETRY_LIMIT = Duration.ofMinutes(1);

  private final BackupTaker backupTaker;
  private final BackupCatalog backups;
  private final ChangeFollower follower;
  private final Duration stalledAfter;
  private final ProgressListener progress;
  private final List<Thread> threads;
  private volatile boolean closed;
  private volatile long caughtUpAt;
  private volatile String trouble = "";
  private volatile String backupProblem = "";
  private volatile @Nullable BackupManifest base;
  private long baseCheckedAt;

  /**
   * How the archive stands.
   *
   * @param stalled whether a restore could not reach the recent past
   * @param last the newest segment
   * @param base the name of a backup that the archive continues
   * @param message why it is stalled, or what trouble there is; else empty
   */
  public record Status(
      boolean stalled, Optional<ArchiveSegment> last, Optional<String> base, String message) {}

  public Archiver(
      FrontEndEndpoint frontEnd,
      BackupLocation location,
      Duration stalledAfter,
      ProgressListener progress) {
    this.stalledAfter = stalledAfter;
    this.progress = progress;
    backupTaker =
        new BackupTaker(frontEnd, location, new RetryPolicy(BACKUP_RETRY_LIMIT, progress));
    backups = new BackupCatalog(location);
    follower = new ChangeFollower(frontEnd, location, progress);
    caughtUpAt = System.nanoTime() - stalledAfter.toNanos();
    threads =
        List.of(
            thread("follower", this::follow, message -> trouble = message),
            thread("base", this::keepBase, message -> backupProblem = message));
  }

  /** Tells the cluster that no archiver of this location will be back for its changes. */
  public static void release(
      FrontEndEndpoint frontEnd, BackupLocation location, RetryPolicy retries) {
    try (BackupConnection connection = new BackupConnection(frontEnd)) {
      retries.run(() -> connection.call("ALOHA.HOLD", ChangeFollower.holdFor(location), 0));
    }
  }

  public Archiver start() {
    threads.forEach(Thread::start);
    return this;
  }

  public Status status() {
    Optional<Position> position = follower.position();
    Optional<String> name =
        position
            .flatMap(at -> Optional.ofNullable(base).filter(one -> serves(one, at)))
            .map(BackupManifest::name);
    boolean behind = System.nanoTime() - caughtUpAt >= stalledAfter.toNanos();
    String message = trouble;
    if (message.isEmpty() && position.isEmpty()) {
      message = "the archiver is starting";
    } else if (message.isEmpty() && behind) {
      message = "the archive is more than " + stalledAfter.toSeconds() + " s behind the cluster";
    } else if (message.isEmpty() && name.isEmpty()) {
      message = backupProblem.isEmpty() ? "the archive awaits its base backup" : backupProblem;
    }
    return new Status(
        behind || name.isEmpty(), position.map(at -> at.range().last()), name, message);
  }

  private void follow() {
    long start = System.nanoTime();
    follower.catchUp();
    caughtUpAt = start;
  }

  private void keepBase() {
    Position position = follower.position().orElse(null);
    BackupManifest known = base;
    if (position == null
        || (known != null
            && serves(known, position)
            && System.nanoTime() - baseCheckedAt < BASE_CHECK.toNanos())) {
      return;
    }
    base =
        backups.complete(damage -> {}).stream()
            .filter(candidate -> serves(candidate, position))
            .findFirst()
            .orElse(null);
    if (base == null) {
      BackupManifest taken = backupTaker.take("base-" + BackupTaker.freshName(), false);
      progress.note("Took the base backup " + taken.name());
      base = taken;
    }
    baseCheckedAt = System.nanoTime();
  }

  private static boolean serves(BackupManifest backup, Position position) {
    return backup.history().equals(position.archive().history())
        && backup.version() >= position.range().first().after();
  }

  private Thread thread(String name, Runnable round, Consumer<String> outcome) {
    return DaemonThreads.create(
        name,
        () -> {
          while (!closed) {
            try {
              round.run();
              outcome.accept("");
            } catch (RuntimeException e) {
              outcome.accept(e instanceof BackupException ? e.getMessage() : "unexpected " + e);
            }
            LockSupport.parkNanos(PERIOD.toNanos());
          }
        });
  }

  /** Leaves the cluster's hold in place, for the next archiver. */
  @Override
  public void close() {
    closed = true;
    threads.forEach(Thread::interrupt);
    try {
      for (Thread thread : threads) {
        thread.join();
      }
      follower.close();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
