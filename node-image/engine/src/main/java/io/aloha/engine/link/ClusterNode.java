package io.aloha.engine.link;

import io.aloha.cluster.HaltException;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.wire.MalformedException;
import io.aloha.engine.host.Frame;
import io.aloha.engine.host.Node;
import io.aloha.engine.host.NodeHost;
import io.aloha.engine.host.NodeStatus;
import io.aloha.engine.host.Peer;
import io.aloha.engine.host.Route;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.MessageCodec;
import io.aloha.engine.message.Notice;
import io.aloha.engine.message.ReplicaState;
import io.aloha.engine.message.StoredRecord;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The part of a role that follows the membership and answers beacons. The role itself sees only
 * current messages from current members.
 */
public abstract class ClusterNode implements Node {
  protected final NodeHost host;
  protected final SilenceClock clock;
  private final Component component;
  private @Nullable Membership membership;
  private @Nullable Frame announcement;
  private @Nullable MemberLinks links;
  private Notice.Health health = new Notice.Health(false, "no epoch manager has called yet");
  private @Nullable Route manager;
  private long managerRound;
  private long managerHeardAt;
  private long ledAt;
  private long redialedAt;
  private boolean leaving;

  protected ClusterNode(NodeHost host, Component component) {
    this.host = host;
    this.component = component;
    clock = new SilenceClock(host.clock());
    ledAt = clock.now();
  }

  /**
   * Starts over under a new version.
   *
   * @param links null if this run of the node is not a member
   */
  protected abstract void adopted(Membership next, @Nullable MemberLinks links);

  /** Handles a member's message, which is {@code encoded} as it came. */
  protected abstract void handle(Member sender, Message message, byte[] encoded);

  /** Handles a notice, after this class has done its part. */
  protected abstract void notice(Peer sender, Notice notice);

  /** A back end's state for its heartbeats. */
  protected @Nullable ReplicaState replicaState() {
    return null;
  }

  /** Whether the node is ready to talk to the cluster. */
  protected boolean isListening() {
    return true;
  }

  @Override
  public final void receive(Peer sender, Frame frame) {
    // An older node may still have a connection from before the level rose.
    if (!isListening() || sender.level() < level()) {
      return;
    }
    if (frame.version() == 0) {
      receiveNotice(sender, frame.message());
    } else if (links != null) {
      Member member = links.receive(sender, frame);
      if (member != null) {
        handle(member, MessageCodec.decode(frame.message()), frame.message());
      }
    }
  }

  @Override
  public void closed(Route route, boolean refused) {
    if (links != null) {
      links.closed(route);
    }
  }

  @Override
  public void tick() {
    clock.now();
    if (links != null) {
      links.tick();
    }
  }

  private void receiveNotice(Peer sender, byte[] encoded) {
    if (announcement != null && Arrays.equals(encoded, announcement.message())) {
      // Every link starts with one, and a membership is slow to decode.
      return;
    }
    Message message;
    try {
      message = MessageCodec.decode(encoded);
    } catch (MalformedException malformed) {
      host.events().warn("ignored a notice from " + sender.name() + ": " + malformed.getMessage());
      return;
    }
    if (message instanceof StoredRecord.Announce announce) {
      adopt(announce.membership());
    } else if (message instanceof Notice notice) {
      if (notice instanceof Notice.Beacon beacon) {
        answer(sender, beacon);
      } else if (notice instanceof Notice.Foreign foreign
          && foreign.incarnation() == host.self().incarnation()) {
        throw foreign(foreign.clusterId());
      }
      notice(sender, notice);
    }
  }

  /** Takes up a membership if it is a newer one of this cluster. */
  protected final void adopt(Membership next) {
    if (next.version() <= version() || isForeign(next.clusterId())) {
      return;
    }
    if (membership == null || !membership.manager().equals(next.manager())) {
      ledAt = clock.now();
      manager = null;
    }
    if (links != null) {
      links.end(next);
    }
    Frame announcing = remember(next);
    health = new Notice.Health(false, "membership " + next.version() + " is new");
    links =
        next.member(host.self().name())
            .filter(member -> member.incarnation() == host.self().incarnation())
            .map(self -> new MemberLinks(host, clock, next, self, announcing))
            .orElse(null);
    adopted(next, links);
  }

  /** Takes up a membership that an earlier run of this node stored. */
  protected final void restore(Membership stored) {
    remember(stored);
  }

  private Frame remember(Membership next) {
    if (next.level() > host.self().level()) {
      throw new HaltException(
          "the cluster is at level %d, but %s knows only level %d; upgrade this node"
              .formatted(next.level(), host.self().name(), host.self().level()));
    }
    host.network().requireLevel(next.level());
    Frame announcing = noticeOf(new StoredRecord.Announce(next));
    membership = next;
    announcement = announcing;
    clock.apply(next.settings());
    return announcing;
  }

  private void answer(Peer sender, Notice.Beacon beacon) {
    if (!isForeign(beacon.clusterId())) {
      if (!beacon.heard() && clock.since(redialedAt) > clock.timeout()) {
        redial(sender.route());
      }
      if (beacon.version() < version()) {
        announceTo(sender.route());
      } else if (isPrimary(sender) || !hearsManager() || !isFromPrimary()) {
        health = beacon.health();
        manager = sender.route();
        managerRound = beacon.round();
        managerHeardAt = clock.now();
      }
      if (beacon.leading() && isPrimary(sender)) {
        ledAt = clock.now();
      }
    }
    heartbeat(sender.route(), beacon.round());
  }

  private boolean isPrimary(Peer sender) {
    return membership != null && membership.manager().incarnation() == sender.incarnation();
  }

  private boolean isFromPrimary() {
    return membership != null
        && manager != null
        && membership.manager().name().equals(manager.name());
  }

  /** Replaces a connection that may have gone dead without notice. */
  protected final void redial(Route route) {
    redialedAt = clock.now();
    host.network().disconnect(route);
    if (links != null) {
      links.closed(route);
    }
  }

  /** Tells the epoch manager of a change now, rather than at its next beacon. */
  protected final void report() {
    if (manager != null) {
      heartbeat(manager, managerRound);
    }
  }

  private void heartbeat(Route to, long round) {
    notify(
        to,
        new Notice.Heartbeat(
            round,
            component,
            clusterId(),
            version(),
            host.clock().wallMillis(),
            clock.since(ledAt) <= clock.timeout(),
            leaving,
            suspects(),
            replicaState()));
  }

  @Override
  public final void leave() {
    leaving = true;
    report();
  }

  protected final boolean isLeaving() {
    return leaving;
  }

  /** The last of a group has nobody to hand over to, and without a manager nobody can. */
  @Override
  public final boolean mayStop() {
    if (links == null || !hearsManager()) {
      return true;
    }
    Member self = links.self();
    return links.membership().all(component).stream()
        .noneMatch(
            other ->
                !other.equals(self)
                    && other.partition() == self.partition()
                    && other.role().inSync());
  }

  protected final List<String> suspects() {
    return links == null ? List.of() : links.suspects();
  }

  protected final void announceTo(Route to) {
    if (announcement != null) {
      host.network().send(to, announcement);
    }
  }

  protected final void notify(Route to, Notice notice) {
    host.network().send(to, noticeOf(notice));
  }

  private static Frame noticeOf(Message message) {
    return new Frame(0, 0, 0, MessageCodec.encode(message));
  }

  protected final @Nullable Membership membership() {
    return membership;
  }

  protected final long version() {
    return membership == null ? 0 : membership.version();
  }

  protected final int level() {
    return membership == null ? Levels.FIRST : membership.level();
  }

  protected final long clusterId() {
    return membership == null ? 0 : membership.clusterId();
  }

  protected final boolean isForeign(long otherClusterId) {
    return membership != null && otherClusterId != 0 && otherClusterId != membership.clusterId();
  }

  protected final HaltException foreign(long actualClusterId) {
    String advice =
        component == Component.BACKEND
            ? "give it its own volume, or an empty one"
            : "restart it to join";
    return new HaltException(
        "%s belongs to cluster %016x, but this is cluster %016x; %s"
            .formatted(host.self().name(), clusterId(), actualClusterId, advice));
  }

  /** The epoch manager to ask: the primary if it calls, else any that does. */
  protected final @Nullable Route manager() {
    return hearsManager() ? manager : null;
  }

  private boolean hearsManager() {
    return manager != null && clock.since(managerHeardAt) <= clock.timeout();
  }

  /**
   * The node's status.
   *
   * @param obstacle why this node is not ready; empty if it is
   */
  protected final NodeStatus statusWith(String obstacle) {
    String detail =
        hearsManager() || manager == null ? health.detail() : "no epoch manager is calling";
    String both =
        obstacle.isEmpty() || detail.isEmpty() ? obstacle + detail : obstacle + "; " + detail;
    return new NodeStatus(membership, obstacle.isEmpty(), detail.isEmpty(), both);
  }

  protected static IllegalStateException unexpected(Member sender, Message message) {
    return new IllegalStateException(
        "unexpected " + message.getClass().getSimpleName() + " from " + sender.name());
  }
}
