package io.aloha.server.security;

import io.aloha.engine.host.EventLog;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** Logs what is wrong with callers: each line once in a while, however often they try again. */
public final class ThrottledWarnings {
  private static final long PERIOD_NANOS = TimeUnit.MINUTES.toNanos(10);
  private static final int MAX_LINES_PER_PERIOD = 32;

  private final EventLog events;
  private final Set<String> said = new HashSet<>();
  private long periodStartNanos = System.nanoTime();

  public ThrottledWarnings(EventLog events) {
    this.events = events;
  }

  public synchronized void warn(String line) {
    long now = System.nanoTime();
    if (now - periodStartNanos > PERIOD_NANOS) {
      said.clear();
      periodStartNanos = now;
    }
    if (said.size() < MAX_LINES_PER_PERIOD && said.add(line)) {
      events.warn(line);
    }
  }
}
