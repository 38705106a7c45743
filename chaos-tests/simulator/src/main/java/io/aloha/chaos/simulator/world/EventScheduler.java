package io.aloha.chaos.simulator.world;

import java.util.PriorityQueue;
import java.util.function.BooleanSupplier;

/** Simulated time. Events that are due together run in the order they were scheduled. */
public final class EventScheduler {
  public static final long MILLI = 1_000;
  public static final long SECOND = 1_000 * MILLI;

  private record Event(long dueMicros, long number, Runnable action) implements Comparable<Event> {
    @Override
    public int compareTo(Event other) {
      return dueMicros == other.dueMicros
          ? Long.compare(number, other.number)
          : Long.compare(dueMicros, other.dueMicros);
    }
  }

  private final PriorityQueue<Event> events = new PriorityQueue<>();
  private long nowMicros;
  private long scheduled;

  public long nowMicros() {
    return nowMicros;
  }

  /** How many events there have been, which measures the work of a run. */
  public long scheduled() {
    return scheduled;
  }

  public void after(long delayMicros, Runnable action) {
    events.add(new Event(nowMicros + Math.max(0, delayMicros), scheduled++, action));
  }

  public void runFor(long micros) {
    runUntil(() -> false, micros);
  }

  /** Runs events until the condition holds or the time is up, and tells which. */
  public boolean runUntil(BooleanSupplier condition, long limitMicros) {
    long deadline = nowMicros + limitMicros;
    while (!condition.getAsBoolean()) {
      Event next = events.peek();
      if (next == null || next.dueMicros > deadline) {
        nowMicros = deadline;
        return false;
      }
      events.remove();
      nowMicros = next.dueMicros;
      next.action.run();
    }
    return true;
  }
}
