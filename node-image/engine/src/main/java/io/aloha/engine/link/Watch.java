package io.aloha.engine.link;

import io.aloha.engine.host.Clock;
import io.aloha.engine.host.Node;
import io.aloha.engine.membership.Settings;

/** Measures silence. Time during which this node was itself paused counts against nobody. */
public final class Watch {
  private final Clock clock;
  private final long origin;
  private Settings settings = Settings.DEFAULTS;
  private long lastReading;
  private long awakeSince;
  private boolean stopped;

  Watch(Clock clock) {
    this.clock = clock;
    origin = clock.elapsedMillis();
  }

  public void apply(Settings next) {
    settings = next;
  }

  public Settings settings() {
    return settings;
  }

  public long timeout() {
    return settings.failureTimeoutMillis();
  }

  /** Milliseconds since this node started, so a moment that was never set is its start. */
  public long now() {
    if (stopped) {
      return lastReading;
    }
    long now = clock.elapsedMillis() - origin;
    if (now - lastReading > Node.TICK_MILLIS + timeout() / 2) {
      awakeSince = now;
    }
    lastReading = now;
    return now;
  }

  /**
   * Runs a decision that asks more than once who answers. Time stands still meanwhile, so that
   * nobody falls silent between two of its steps.
   */
  public void atOneMoment(Runnable decision) {
    boolean wasStopped = stopped;
    now();
    stopped = true;
    try {
      decision.run();
    } finally {
      stopped = wasStopped;
    }
  }

  /** How long this node has been awake since that moment, without a break. */
  public long since(long moment) {
    long now = now();
    return now - Math.max(moment, awakeSince);
  }
}
