package io.aloha.engine.manager;

import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Topology;
import io.aloha.engine.host.Meters;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Counts each partition's replicas, for the meters. */
final class ReplicaCounts {
  private ReplicaCounts() {}

  /** The {@code committed} gives the newest epoch of a replica, if it answers. */
  static List<Meters.Replicas> of(
      Membership membership, Topology topology, Function<Member, Optional<Long>> committed) {
    return IntStream.range(0, Math.max(membership.partitions(), topology.partitions()))
        .mapToObj(partition -> count(partition, membership, topology, committed))
        .toList();
  }

  /** A partition's last replica stays a member when it dies, so only those that answer count. */
  private static Meters.Replicas count(
      int partition,
      Membership membership,
      Topology topology,
      Function<Member, Optional<Long>> committed) {
    int inSync = 0;
    int learners = 0;
    long newest = 0;
    long slowest = Long.MAX_VALUE;
    for (Member member : membership.members()) {
      Long epoch = member.partition() == partition ? committed.apply(member).orElse(null) : null;
      if (epoch == null) {
        continue;
      }
      if (member.role().inSync()) {
        inSync++;
        newest = Math.max(newest, epoch);
      } else {
        learners++;
        slowest = Math.min(slowest, epoch);
      }
    }
    long wanted = topology.nodes().stream().filter(place -> place.partition() == partition).count();
    return new Meters.Replicas((int) wanted, inSync, learners, Math.max(0, newest - slowest));
  }
}
