package io.aloha.engine.manager;

import io.aloha.cluster.membership.Divergence;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.SlotMove;
import io.aloha.cluster.membership.Topology;
import java.util.Optional;

/** Says what a serving cluster lacks of its topology. */
final class TopologyShortfall {
  private TopologyShortfall() {}

  /** Empty if the membership matches. */
  static String of(Membership membership, Topology topology) {
    if (membership.matches(topology)) {
      return "";
    }
    for (Divergence divergence : membership.divergences()) {
      if (divergence.state() != Divergence.State.REPAIRED) {
        return divergence.describe();
      }
    }
    SlotMove move = membership.layout().move();
    if (move != null) {
      return "moving " + move;
    }
    if (!membership.agenda().refusal().isEmpty()) {
      return membership.agenda().refusal();
    }
    for (Topology.Place place : topology.lasting()) {
      Optional<Member> member = membership.member(place.name());
      if (member.isEmpty() || !member.get().role().inSync()) {
        return place.name() + (member.isEmpty() ? " is missing" : " is catching up");
      }
    }
    if (membership.agenda().isRestoring()) {
      return "waiting for the restore to finish";
    }
    if (!membership.layout().isBalancedOver(topology.partitions())) {
      return "resharding to "
          + topology.partitions()
          + "; the next step waits for readers of the past";
    }
    return membership.checkpointDue(topology) != 0
        ? "writing a checkpoint"
        : "the membership is changing";
  }
}
