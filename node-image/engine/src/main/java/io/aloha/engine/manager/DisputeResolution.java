package io.aloha.engine.manager;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Divergence;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.engine.message.ReplicaState;
import java.util.ArrayList;
import java.util.List;

/**
 * What it would mean to end a dispute in favour of one replica.
 *
 * @param refusal why that cannot be done now, or empty
 * @param overwritten the replicas that would be outvoted
 */
record DisputeResolution(String refusal, List<Divergence> overwritten) {
  static DisputeResolution of(String node, Membership membership, FailureDetector detector) {
    List<Divergence> disputes =
        membership.divergences().stream().filter(Divergence::isDisputed).toList();
    if (disputes.isEmpty()) {
      return refused("no replica is disputed, so there is nothing to choose");
    }
    Member kept = membership.member(node).orElse(null);
    ObservedNode observed = kept == null ? null : detector.up(kept);
    if (kept == null || observed == null || kept.component() != Component.BACKEND) {
      return refused(node + " is not a running back end of this cluster; see aloha status");
    }
    List<Divergence> ofPartition =
        disputes.stream().filter(found -> found.partition() == kept.partition()).toList();
    if (ofPartition.isEmpty()) {
      return refused(
          "no replica of partition "
              + kept.partition()
              + " is disputed, so there is nothing to choose");
    }
    List<Divergence> losers = new ArrayList<>(ofPartition);
    if (!kept.role().inSync()) {
      if (!membership.isDisputed(kept)) {
        return refused(
            node + " is still copying from its primary; choose an in-sync or a disputed replica");
      }
      if (observed.heartbeat.version() != membership.version()
          || observed.replica().progress() != ReplicaState.Progress.CAUGHT_UP) {
        return refused(
            node
                + " lacks epochs that have committed since; try again in a moment. If it cannot catch up, stop the other replicas and see aloha recover --partition "
                + kept.partition()
                + ", which loses those epochs");
      }
      losers.removeIf(found -> found.volumeId() == kept.identity());
      Divergence first = ofPartition.get(0);
      membership.members().stream()
          .filter(other -> other.partition() == kept.partition() && !membership.isDisputed(other))
          .forEach(
              other ->
                  losers.add(
                      new Divergence(
                          other.name(),
                          other.partition(),
                          other.identity(),
                          first.epoch(),
                          first.timeMillis(),
                          first.state())));
    }
    return new DisputeResolution(
        "", losers.stream().map(found -> found.withState(Divergence.State.OUTVOTED)).toList());
  }

  private static DisputeResolution refused(String why) {
    return new DisputeResolution(why, List.of());
  }
}
