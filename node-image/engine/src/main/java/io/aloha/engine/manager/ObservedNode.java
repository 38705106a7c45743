package io.aloha.engine.manager;

import static java.util.Objects.requireNonNull;

import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Role;
import io.aloha.engine.host.Peer;
import io.aloha.engine.message.Notice;
import io.aloha.engine.message.ReplicaState;

/** One run of a node, as this epoch manager has heard it. */
final class ObservedNode {
  final Peer peer;
  final long firstHeardAt;
  Notice.Heartbeat heartbeat;
  long heardAt;

  /** When it was first heard after its last silence. */
  long steadySince;

  long clockOffsetMillis;
  boolean refused;
  long refusedAt;

  ObservedNode(Peer peer, Notice.Heartbeat heartbeat, long now) {
    this.peer = peer;
    this.heartbeat = heartbeat;
    firstHeardAt = now;
    heardAt = now;
    steadySince = now;
  }

  /** A back end's state. */
  ReplicaState replica() {
    return requireNonNull(heartbeat.replica());
  }

  boolean isReplicaOf(int partition) {
    return heartbeat.replica() != null && replica().identity().partition() == partition;
  }

  /** Whether it has that member's volume, undamaged. */
  boolean holdsVolumeOf(Member member) {
    return isReplicaOf(member.partition())
        && replica().identity().volumeId() == member.identity()
        && replica().damage().isEmpty();
  }

  Member as(int partition, Role role, long identity) {
    return new Member(
        peer.name(),
        heartbeat.component(),
        partition,
        role,
        peer.address(),
        peer.incarnation(),
        identity);
  }
}
