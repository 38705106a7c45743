package io.aloha.engine.compute;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A queue of waiting operations for each key, in version order. The first in a queue is that key's
 * watermark: all before it are computed. Keys are known by a hash, since sharing a queue by chance
 * only costs waiting.
 */
final class Turns {
  /** Keeps in order the operations that share an epoch's allowance of padding. */
  static final long PADDING = -1;

  private final Map<Long, ArrayDeque<Task>> queues = new HashMap<>();
  private final ArrayDeque<Task> ready = new ArrayDeque<>();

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

  /** Queues a task for each of its turns. */
  void add(Task task) {
    for (long turn : task.turns.keySet()) {
      ArrayDeque<Task> queue = queues.computeIfAbsent(turn, unused -> new ArrayDeque<>(2));
      task.waitingTurns += queue.isEmpty() ? 0 : 1;
      queue.add(task);
    }
    if (task.waitingTurns == 0) {
      ready.add(task);
    }
  }

  /** The next task that is first in all its queues. */
  @Nullable Task nextReady() {
    return ready.poll();
  }

  /** Lets others at the keys that a task only reads. */
  void releaseReads(Task task) {
    task.turns.forEach(
        (turn, held) -> {
          if (!held) {
            release(turn);
          }
        });
    task.turns.values().removeIf(held -> !held);
  }

  void releaseAll(Task task) {
    task.turns.keySet().forEach(this::release);
  }

  private void release(long turn) {
    ArrayDeque<Task> queue = requireNonNull(queues.get(turn));
    queue.remove();
    Task next = queue.peek();
    if (next == null) {
      queues.remove(turn);
    } else if (--next.waitingTurns == 0) {
      ready.add(next);
    }
  }
}
