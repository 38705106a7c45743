package io.aloha.chaos.kubernetes;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;

/** Undoes each harm exactly once: when its fault is over, or when the run is cut short. */
final class UndoList implements AutoCloseable {
  /** Closing it undoes the harm. */
  interface Reversible extends AutoCloseable {
    @Override
    void close();
  }

  private final Deque<Runnable> remedies = new ArrayDeque<>();
  private boolean closed;

  /** The remedy must also cope with a harm that was only half done. */
  synchronized Reversible inflict(Runnable harm, Runnable remedy) {
    if (closed) {
      throw new CancellationException("the run is over");
    }
    remedies.push(remedy);
    harm.run();
    return () -> apply(remedy);
  }

  /** Does the harm, runs the body and undoes the harm. */
  void during(Runnable harm, Runnable remedy, Runnable body) {
    Reversible done = inflict(harm, remedy);
    try (done) {
      body.run();
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    RuntimeException first = null;
    while (!remedies.isEmpty()) {
      try {
        apply(remedies.getFirst());
      } catch (RuntimeException e) {
        first = first == null ? e : first;
      }
    }
    if (first != null) {
      throw first;
    }
  }

  /** An interrupt, which is what ends a run early, must not stop the remedy too. */
  private synchronized void apply(Runnable remedy) {
    if (remedies.remove(remedy)) {
      boolean interrupted = Thread.interrupted();
      try {
        remedy.run();
      } finally {
        if (interrupted) {
          Thread.currentThread().interrupt();
        }
      }
    }
  }
}
