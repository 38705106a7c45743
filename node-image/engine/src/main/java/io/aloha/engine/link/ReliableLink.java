package io.aloha.engine.link;

import io.aloha.cluster.membership.Member;
import io.aloha.engine.host.Frame;
import io.aloha.engine.host.Network;
import io.aloha.engine.host.Route;
import java.util.ArrayDeque;

/** Delivers messages to one member once and in order, across any number of connections. */
final class ReliableLink {
  private static final byte[] NO_MESSAGE = {};
  private static final int ACKNOWLEDGE_BYTES = 1 << 20;

  /** Only whole messages are acknowledged, so a large one gets the time to arrive at this rate. */
  private static final int SLOWEST_BYTES_PER_MILLI = 4 << 10;

  final Member peer;
  final Route route;
  private final Network network;
  private final SilenceClock clock;
  private final long version;
  private final Frame announcement;
  private final ArrayDeque<byte[]> unacknowledged = new ArrayDeque<>();
  long unacknowledgedBytes;
  private long sent;
  private long received;
  private long owedBytes;
  private long progressAt;
  private long dialedAt;
  private boolean announced;
  private boolean broken;
  private boolean retried;

  ReliableLink(Member peer, Network network, SilenceClock clock, long version, Frame announcement) {
    this.peer = peer;
    this.route = new Route(peer.name(), peer.address());
    this.network = network;
    this.clock = clock;
    this.version = version;
    this.announcement = announcement;
  }

  void send(byte[] message) {
    if (unacknowledged.isEmpty()) {
      progressAt = clock.now();
    }
    unacknowledged.add(message);
    unacknowledgedBytes += message.length;
    sent++;
    if (!broken) {
      transmit(sent, message);
    }
  }

  /** Takes in a frame, and says whether its message is the next to deliver. */
  boolean receive(Frame frame) {
    long waiting = Math.max(0, sent - frame.acknowledged());
    if (unacknowledged.size() > waiting) {
      progressAt = clock.now();
    }
    while (unacknowledged.size() > waiting) {
      unacknowledgedBytes -= unacknowledged.remove().length;
    }
    if (frame.sequence() == 0) {
      return false;
    }
    boolean next = frame.sequence() == received + 1;
    if (next) {
      received++;
    }
    owedBytes += frame.message().length;
    if (owedBytes >= ACKNOWLEDGE_BYTES && !broken) {
      transmit(0, NO_MESSAGE);
    }
    return next;
  }

  /** Opens the link again: at once the first time, then once a tick. */
  void closed() {
    broken = true;
    if (!retried) {
      retried = true;
      reopen();
    }
  }

  void tick() {
    retried = false;
    if (!broken && isStalled() && clock.since(dialedAt) > clock.timeout()) {
      // TCP backs off for minutes on a path that dropped packets; a new connection does not.
      network.disconnect(route);
      broken = true;
    }
    if (broken) {
      reopen();
    } else if (owedBytes > 0) {
      transmit(0, NO_MESSAGE);
    }
  }

  /**
   * Waits longer than the epoch manager does for a silent node, so that a dead peer is not mistaken
   * for a bad path.
   */
  boolean isStalled() {
    return !unacknowledged.isEmpty()
        && clock.since(progressAt)
            > clock.timeout()
                + clock.timeout() / 4
                + unacknowledged.element().length / SLOWEST_BYTES_PER_MILLI;
  }

  private void reopen() {
    broken = false;
    announced = false;
    dialedAt = clock.now();
    long sequence = sent - unacknowledged.size();
    for (byte[] message : unacknowledged) {
      transmit(++sequence, message);
    }
    if (unacknowledged.isEmpty() && received > 0) {
      transmit(0, NO_MESSAGE);
    }
  }

  private void transmit(long sequence, byte[] message) {
    if (!announced && received == 0) {
      // The peer drops frames of a version that it has not seen.
      network.send(route, announcement);
      announced = true;
    }
    owedBytes = 0;
    network.send(route, new Frame(version, sequence, received, message));
  }
}
