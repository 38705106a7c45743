package io.aloha.client;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/** The time that one call has, over all its attempts. Only one attempt uses it at a time. */
final class CallDeadline {
  private static final Duration FIRST_ALLOWED_SILENCE = Duration.ofSeconds(3);
  private static final long LONGEST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  private final Duration timeout;
  private final long endNanos;
  private long pauseNanos = TimeUnit.MILLISECONDS.toNanos(2);
  private Duration allowedSilence;
  private long attemptNanos = System.nanoTime();

  CallDeadline(Duration timeout) {
    this.timeout = timeout;
    endNanos = attemptNanos + timeout.toNanos();
    Duration third = timeout.dividedBy(3);
    allowedSilence = third.compareTo(FIRST_ALLOWED_SILENCE) < 0 ? third : FIRST_ALLOWED_SILENCE;
  }

  Duration timeout() {
    return timeout;
  }

  long remainingNanos() {
    return endNanos - System.nanoTime();
  }

  /** How long a front end may be silent before the attempt is given up. */
  Duration allowedSilence() {
    return allowedSilence;
  }

  /**
   * Waits before another attempt, and tells whether there is time for one. The allowed silence
   * grows when it has run out, as the work may be slow and not the front end.
   */
  CompletableFuture<Boolean> pause() {
    if (System.nanoTime() - attemptNanos >= allowedSilence.toNanos()) {
      allowedSilence = allowedSilence.multipliedBy(2);
    }
    long nanos = ThreadLocalRandom.current().nextLong(pauseNanos);
    pauseNanos = Math.min(2 * pauseNanos, LONGEST_PAUSE_NANOS);
    attemptNanos = System.nanoTime() + nanos;
    return nanos >= remainingNanos()
        ? CompletableFuture.completedFuture(false)
        : new CompletableFuture<Boolean>().completeOnTimeout(true, nanos, TimeUnit.NANOSECONDS);
  }

  /** Says why a call ended without a result. */
  String explain(String lastProblem) {
    return "no result within " + timeout.toMillis() + " ms; the last attempt: " + lastProblem;
  }
}
