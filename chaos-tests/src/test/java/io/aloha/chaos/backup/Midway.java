package io.aloha.chaos.backup;

import io.aloha.server.backup.Progress;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;

/** Stops a tool after each of its first pages, while something happens to the cluster. */
final class Midway implements Progress {
  private final Queue<Runnable> events;

  Midway(Runnable... events) {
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
    TestCluster.NOTES.note(message);
  }
}
