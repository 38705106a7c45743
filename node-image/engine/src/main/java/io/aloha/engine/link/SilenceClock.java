package io.aloha.engine.link;

import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.engine.host.Node;
import io.aloha.engine.host.NodeClock;

/** Measures silence. Time during which this node was itself paused counts against nobody. */
public final class SilenceClock {
  private final NodeClock clock;
  private final long origin;
  private ClusterSettings settings = ClusterSettings.DEFAULTS;
  private long lastReading;
  private long awakeSince;
  private boolean stopped;

  SilenceClock(NodeClock clock) {
    this.clock = clock;
    origin = clock.elapsedMillis();
  }

  public void apply(ClusterSettings next) {
    settings = next;
  }

  public ClusterSettings settings() {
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
