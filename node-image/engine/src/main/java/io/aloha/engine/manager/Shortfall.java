package io.aloha.engine.manager;

import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.aloha.engine.membership.Topology;
import java.util.Optional;

/** Says what a serving cluster lacks of its topology. */
final class Shortfall {
  private Shortfall() {}

  /** Empty if the membership matches. */
  static String of(Membership membership, Topology topology) {
    if (membership.matches(topology)) {
      return "";
    }
    if (membership.partitions() != topology.partitions()) {
      return "the data is in "
          + membership.partitions()
          + " partitions, which cannot be changed to "
          + topology.partitions();
    }
    for (Topology.Place place : topology.nodes()) {
      Optional<Member> member = membership.member(place.name());
      if (member.isEmpty() || !member.get().role().inSync()) {
        return place.name() + (member.isEmpty() ? " is missing" : " is catching up");
      }
    }
    return "the membership is changing";
  }
}
