package io.aloha.tools.backup;

import io.aloha.tools.backup.stored.BackupException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/**
 * How long to go on trying through trouble that may pass.
 *
 * @param limit counts from a step's first failure
 */
public record RetryPolicy(Duration limit, ProgressListener progress) {
  private static final Duration FIRST_PAUSE = Duration.ofMillis(50);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(1);

  /** Repeats a step until it succeeds, fails for good, or has failed for too long. */
  <T> T retry(Supplier<T> step) {
    long firstFailure = 0;
    String last = null;
    for (long pause = FIRST_PAUSE.toNanos(); ; ) {
      try {
        return step.get();
      } catch (BackupException trouble) {
        firstFailure = last == null ? System.nanoTime() : firstFailure;
        if (trouble.reason().isFinal()
            || System.nanoTime() - firstFailure >= limit.toNanos()
            || Thread.currentThread().isInterrupted()) {
          throw trouble;
        }
        if (!trouble.getMessage().equals(last)) {
          progress.note("Trying again: " + trouble.getMessage());
        }
        last = trouble.getMessage();
      }
      LockSupport.parkNanos(pause);
      pause = Math.min(2 * pause, LONGEST_PAUSE.toNanos());
    }
  }

  void run(Runnable step) {
    retry(
        () -> {
          step.run();
          return true;
        });
  }
}
