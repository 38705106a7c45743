package io.aloha.server.metrics;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.DoubleAdder;

/**
 * A histogram of durations. Unlike Micrometer's timers it takes many equal samples in one step, and
 * counts from before Micrometer is loaded.
 */
final class DurationHistogram {
  private static final double[] BOUNDS_SECONDS = {
    0.0001,
    0.00025,
    0.0005,
    0.001,
    0.0025,
    0.005,
    0.01,
    0.025,
    0.05,
    0.1,
    0.25,
    0.5,
    1,
    2.5,
    5,
    10,
    30,
    120,
    Double.POSITIVE_INFINITY
  };

  private final AtomicLongArray counts = new AtomicLongArray(BOUNDS_SECONDS.length);
  private final DoubleAdder sumSeconds = new DoubleAdder();

  static double[] boundsSeconds() {
    return BOUNDS_SECONDS.clone();
  }

  void add(long nanos, int samples) {
    double seconds = Math.max(0, nanos) / 1e9;
    int bucket = 0;
    while (seconds > BOUNDS_SECONDS[bucket]) {
      bucket++;
    }
    counts.addAndGet(bucket, samples);
    sumSeconds.add(seconds * samples);
  }

  /** The samples of each bucket alone, without those below it. */
  long[] counts() {
    long[] copy = new long[counts.length()];
    Arrays.setAll(copy, counts::get);
    return copy;
  }

  long count() {
    return Arrays.stream(counts()).sum();
  }

  double sumSeconds() {
    return sumSeconds.sum();
  }
}
