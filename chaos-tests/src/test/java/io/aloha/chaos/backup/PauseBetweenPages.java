package io.aloha.chaos.backup;

import io.aloha.tools.backup.ProgressListener;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;

/** Stops a tool after each of its first pages, while something happens to the cluster. */
final class PauseBetweenPages implements ProgressListener {
  private final Queue<Runnable> events;

  PauseBetweenPages(Runnable... events) {
    this.events = new ArrayDeque<>(List.of(events));
  }

  /** Whether every event came while most of the work was still to do. */
  boolean hasHappened() {
    return events.isEmpty();
  }

  @Override
  public void advance(double share, long keys, long bytes) {
    if (share < 0.7 && !events.isEmpty()) {
      events.remove().run();
    }
  }

  @Override
  public void note(String message) {
    BackupTestCluster.NOTES.note(message);
  }
}
