package io.aloha.server.health;

import io.aloha.engine.host.NodeClock;
import io.aloha.engine.host.NodeStatus;
import org.jspecify.annotations.Nullable;

/** What a role's loop last said of itself, for the probes to read from another thread. */
public final class RoleHealth {
  /** Far above any pause of a healthy node: its peers replace it long before it is killed. */
  private static final long STUCK_MILLIS = 30_000;

  /** A probe's result, with the reason as one line for people. */
  record ProbeResult(boolean good, String text) {}

  private record Beat(NodeStatus status, long atMillis) {}

  private final NodeClock clock;
  private volatile @Nullable Beat last;
  private volatile boolean stopping;

  public RoleHealth(NodeClock clock) {
    this.clock = clock;
  }

  /** Called by the loop on each tick, from the end of the node's start. */
  public void beat(NodeStatus status) {
    last = new Beat(status, clock.elapsedMillis());
  }

  public void stopping() {
    stopping = true;
  }

  /** The role's status at its last tick. */
  NodeStatus status() {
    Beat beat = last;
    return beat == null ? new NodeStatus(null, false, false, "starting") : beat.status();
  }

  /** A replay may take any time, so a node is live until its first beat. */
  ProbeResult live() {
    Beat beat = last;
    long silentMillis = beat == null ? 0 : clock.elapsedMillis() - beat.atMillis();
    return silentMillis > STUCK_MILLIS
        ? new ProbeResult(false, "the event loop has been stuck for " + silentMillis / 1000 + " s")
        : new ProbeResult(true, "live");
  }

  ProbeResult ready() {
    Beat beat = last;
    if (stopping || beat == null) {
      return new ProbeResult(false, stopping ? "stopping" : "starting");
    }
    ProbeResult live = live();
    if (!live.good()) {
      return live;
    }
    NodeStatus status = beat.status();
    String plain = status.ready() ? "ready" : "not ready";
    return new ProbeResult(status.ready(), status.detail().isEmpty() ? plain : status.detail());
  }
}
