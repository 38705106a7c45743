package io.aloha.engine.execution;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A queue of waiting operations for each key, in version order. The first in a queue is that key's
 * watermark: all before it are computed. Keys are known by a hash, since sharing a queue by chance
 * only costs waiting.
 */
final class KeyQueues {
  /** Keeps in order the operations that share an epoch's allowance of padding. */
  static final long PADDING = -1;

  /** A task in one queue. */
  static final class Place {
    private final Long queueId;
    private final PendingOperation task;

    /** The task stays in the queue after it has exported. */
    private boolean held;

    private @Nullable Place next;

    private Place(Long queueId, PendingOperation task) {
      this.queueId = queueId;
      this.task = task;
    }
  }

  private final Map<Long, Place> lastPlaces = new HashMap<>();
  private final ArrayDeque<PendingOperation> ready = new ArrayDeque<>();

  /**
   * A key shares the queue of what comes before its first {@code #}, which covers dependent keys
   * before they are known.
   */
  static long ofKey(byte[] bytes, int offset, int length) {
    long hash = 0xCBF29CE484222325L;
    for (int at = offset; at < offset + length && bytes[at] != '#'; at++) {
      hash = (hash ^ bytes[at]) * 0x100000001B3L;
    }
    return hash;
  }

  /** Keeps a guarded transaction's operations in order behind their guard. */
  static long ofTransaction(long version) {
    return version;
  }

  /** Puts the newest task at the end of a queue, unless it is there already. */
  void queue(PendingOperation task, long queueId, boolean held) {
    Place place = new Place(queueId, task);
    Place before = lastPlaces.put(place.queueId, place);
    if (before != null && before.task.equals(task)) {
      before.held |= held;
      lastPlaces.put(before.queueId, before);
      return;
    }
    if (before != null) {
      before.next = place;
      task.blockedQueues++;
    }
    place.held = held;
    task.places.add(place);
  }

  /** Says that the newest task is in all its queues. */
  void queued(PendingOperation task) {
    if (task.blockedQueues == 0) {
      ready.add(task);
    }
  }

  /** The next task that is first in all its queues. */
  @Nullable PendingOperation nextReady() {
    return ready.poll();
  }

  /** Lets others at the keys that a task only reads. */
  void releaseReads(PendingOperation task) {
    for (Place place : task.places) {
      if (!place.held) {
        release(place);
      }
    }
    task.places.removeIf(place -> !place.held);
  }

  void releaseAll(PendingOperation task) {
    task.places.forEach(this::release);
  }

  private void release(Place first) {
    if (first.next == null) {
      lastPlaces.remove(first.queueId);
    } else if (--first.next.task.blockedQueues == 0) {
      ready.add(first.next.task);
    }
  }
}
