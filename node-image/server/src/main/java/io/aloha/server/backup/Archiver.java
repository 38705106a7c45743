package io.aloha.server.backup;

import io.aloha.server.backup.Follower.Position;
import io.aloha.server.backup.stored.BackupException;
import io.aloha.server.backup.stored.Backups;
import io.aloha.server.backup.stored.Location;
import io.aloha.server.backup.stored.Manifest;
import io.aloha.server.backup.stored.Segment;
import io.aloha.server.client.Endpoint;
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
  private static final Duration BASE_PATIENCE = Duration.ofMinutes(1);

  private final Backup backup;
  private final Backups backups;
  private final Follower follower;
  private final Duration stalledAfter;
  private final Progress progress;
  private final List<Thread> threads;
  private volatile boolean closed;
  private volatile long caughtUpAt;
  private volatile String trouble = "";
  private volatile String baseTrouble = "";
  private volatile @Nullable Manifest base;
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
      boolean stalled, Optional<Segment> last, Optional<String> base, String message) {}

  public Archiver(Endpoint frontEnd, Location location, Duration stalledAfter, Progress progress) {
    this.stalledAfter = stalledAfter;
    this.progress = progress;
    backup = new Backup(frontEnd, location, new Patience(BASE_PATIENCE, progress));
    backups = new Backups(location);
    follower = new Follower(frontEnd, location, progress);
    caughtUpAt = System.nanoTime() - stalledAfter.toNanos();
    threads =
        List.of(
            thread("follower", this::follow, message -> trouble = message),
            thread("base", this::keepBase, message -> baseTrouble = message));
  }

  /** Tells the cluster that no archiver of this location will be back for its changes. */
  public static void release(Endpoint frontEnd, Location location, Patience patience) {
    try (Link link = new Link(frontEnd)) {
      patience.run(() -> link.call("ALOHA.HOLD", Follower.holdFor(location), 0));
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
            .map(Manifest::name);
    boolean behind = System.nanoTime() - caughtUpAt >= stalledAfter.toNanos();
    String message = trouble;
    if (message.isEmpty() && position.isEmpty()) {
      message = "the archiver is starting";
    } else if (message.isEmpty() && behind) {
      message = "the archive is more than " + stalledAfter.toSeconds() + " s behind the cluster";
    } else if (message.isEmpty() && name.isEmpty()) {
      message = baseTrouble.isEmpty() ? "the archive awaits its base backup" : baseTrouble;
    }
    return new Status(
        behind || name.isEmpty(), position.map(at -> at.stretch().last()), name, message);
  }

  private void follow() {
    long start = System.nanoTime();
    follower.catchUp();
    caughtUpAt = start;
  }

  private void keepBase() {
    Position position = follower.position().orElse(null);
    Manifest known = base;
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
      Manifest taken = backup.take("base-" + Backup.freshName(), false);
      progress.note("Took the base backup " + taken.name());
      base = taken;
    }
    baseCheckedAt = System.nanoTime();
  }

  private static boolean serves(Manifest backup, Position position) {
    return backup.history().equals(position.archive().history())
        && backup.version() >= position.stretch().first().after();
  }

  private Thread thread(String name, Runnable round, Consumer<String> outcome) {
    Thread thread =
        new Thread(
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
            },
            name);
    thread.setDaemon(true);
    return thread;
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
