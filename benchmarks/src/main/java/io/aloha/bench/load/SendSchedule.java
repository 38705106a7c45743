package io.aloha.bench.load;

import org.HdrHistogram.Histogram;

/**
 * When transactions are due. At a fixed rate a latency counts from that moment, however late the
 * transaction is sent, so a stall shows in every transaction that it held up.
 */
final class SendSchedule {
  private final long start;
  private final double intervalNanos;
  private long taken;

  /** At a rate of 0, a transaction is due whenever it can be sent. */
  SendSchedule(long start, double rate) {
    this.start = start;
    intervalNanos = rate == 0 ? 0 : 1e9 / rate;
  }

  long due(long now) {
    return intervalNanos == 0 ? now : start + (long) (taken * intervalNanos);
  }

  long take(long now) {
    long due = due(now);
    taken++;
    return due;
  }

  /** Records how long those have waited that were due before the end, and never sent. */
  void recordUnsent(long end, long now, Histogram latencies) {
    while (intervalNanos > 0 && due(now) - end < 0) {
      latencies.recordValue(now - take(now));
    }
  }
}
