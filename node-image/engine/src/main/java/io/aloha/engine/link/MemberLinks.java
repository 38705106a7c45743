package io.aloha.engine.link;

import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.engine.host.Frame;
import io.aloha.engine.host.NodeHost;
import io.aloha.engine.host.Peer;
import io.aloha.engine.host.Route;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.MessageCodec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A node's links under one membership version. Nothing sent under another version, or by another
 * run of a member, gets through.
 */
public final class MemberLinks {
  private final NodeHost host;
  private final SilenceClock clock;
  private final Membership membership;
  private final Member self;
  private final Frame announcement;
  private final Map<String, ReliableLink> open = new LinkedHashMap<>();

  MemberLinks(
      NodeHost host, SilenceClock clock, Membership membership, Member self, Frame announcement) {
    this.host = host;
    this.clock = clock;
    this.membership = membership;
    this.self = self;
    this.announcement = announcement;
  }

  public Membership membership() {
    return membership;
  }

  public Member self() {
    return self;
  }

  public void send(Member to, Message message) {
    linkTo(to).send(encode(message));
  }

  /** Encodes the message once for all. */
  public void send(List<Member> to, Message message) {
    byte[] encoded = encode(message);
    for (Member member : to) {
      linkTo(member).send(encoded);
    }
  }

  private byte[] encode(Message message) {
    // A member may be of an older release, which would stop at a message that it cannot read.
    if (message.level() > membership.level()) {
      throw new IllegalStateException(message + " cannot be sent at level " + membership.level());
    }
    return MessageCodec.encode(message);
  }

  /** How much that member has yet to acknowledge. */
  public long backlogBytes(Member to) {
    return linkTo(to).unacknowledgedBytes;
  }

  /** The members that have long acknowledged nothing. */
  public List<String> suspects() {
    return open.values().stream()
        .filter(ReliableLink::isStalled)
        .map(link -> link.peer.name())
        .toList();
  }

  /** The sender, if the frame holds its next message. */
  @Nullable Member receive(Peer sender, Frame frame) {
    if (isFenced(frame)) {
      return null;
    }
    ReliableLink link = open.get(sender.name());
    if (link == null) {
      link = membership.member(sender.name()).map(this::linkTo).orElse(null);
    }
    return link != null && link.peer.incarnation() == sender.incarnation() && link.receive(frame)
        ? link.peer
        : null;
  }

  /**
   * This is what makes old grants void: once a replica has adopted a version, nothing that an
   * expelled front end or a deposed epoch manager sends can reach its log or be confirmed.
   */
  private boolean isFenced(Frame frame) {
    return frame.version() != membership.version();
  }

  void closed(Route route) {
    ReliableLink link = open.get(route.name());
    if (link != null && link.route.equals(route)) {
      link.closed();
    }
  }

  void tick() {
    open.values().forEach(ReliableLink::tick);
  }

  /** Drops what is queued for peers that the next version leaves out. */
  void end(Membership next) {
    for (ReliableLink link : open.values()) {
      if (next.member(link.peer.name())
          .filter(member -> member.address().equals(link.peer.address()))
          .isEmpty()) {
        host.network().disconnect(link.route);
      }
    }
  }

  private ReliableLink linkTo(Member peer) {
    ReliableLink link = open.get(peer.name());
    if (link == null) {
      link = new ReliableLink(peer, host.network(), clock, membership.version(), announcement);
      open.put(peer.name(), link);
    }
    return link;
  }
}
