package io.aloha.operator.plan.nodes;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Topology;
import io.aloha.crds.NodeSet;
import io.aloha.crds.ObjectNames;
import io.aloha.crds.Topologies;
import io.aloha.operator.desired.ListenerPort;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.observe.ObservedPod;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Decides which nodes the topology lists. */
public final class TopologyPlanner {
  private TopologyPlanner() {}

  public static Topology topology(ClusterObservation seen, long checkpoint) {
    List<Topology.Place> places = new ArrayList<>();
    for (NodeSet set : seen.sets()) {
      for (int index : indexes(seen, set)) {
        String node = set.node(index);
        places.add(
            new Topology.Place(node, set.component(), set.partition(), addresses(seen, node)));
      }
    }
    Topology ofSpec = Topologies.of(seen.name(), seen.spec(), node -> List.of());
    return new Topology(
        ofSpec.partitions(),
        ofSpec.settings(),
        places,
        seen.spec().restore != null,
        checkpoint,
        ofSpec.level());
  }

  public static Topology withYielding(Topology topology, Set<String> nodes) {
    return new Topology(
        topology.partitions(),
        topology.settings(),
        topology.nodes().stream()
            .map(
                place ->
                    new Topology.Place(
                        place.name(),
                        place.component(),
                        place.partition(),
                        place.addresses(),
                        nodes.contains(place.name())))
            .toList(),
        topology.restore(),
        topology.checkpoint(),
        topology.level());
  }

  /**
   * The replicas that the spec asks for, and any other that may have the only good copy: the last
   * one in sync, or a disputed one. Epoch managers could not find it again after a restart if it
   * were not listed.
   */
  static NavigableSet<Integer> indexes(ClusterObservation seen, NodeSet set) {
    NavigableSet<Integer> indexes =
        new TreeSet<>(IntStream.range(0, set.replicas()).boxed().toList());
    if (seen.membership() == null) {
      seen.keptClaims().stream()
          .filter(claim -> claim.partition() == set.partition())
          .forEach(claim -> indexes.add(claim.replica()));
    } else if (set.component() == Component.BACKEND) {
      List<Integer> inSync =
          seen.members(set).stream()
              .filter(member -> member.role().inSync())
              .map(member -> index(member.name()))
              .toList();
      if (Collections.disjoint(inSync, indexes)) {
        indexes.addAll(inSync);
      }
      ReplicaAgreement.disputes(seen).stream()
          .filter(dispute -> dispute.partition() == set.partition())
          .forEach(dispute -> indexes.add(index(dispute.node())));
    }
    return indexes;
  }

  public static int index(String node) {
    return Integer.parseInt(node.substring(node.lastIndexOf('-') + 1));
  }

  /** The name works without the operator; the IP works while DNS still has an old answer. */
  private static List<String> addresses(ClusterObservation seen, String node) {
    String name =
        String.join(
            ".",
            node,
            ObjectNames.peers(seen.name()),
            seen.cluster().getMetadata().getNamespace(),
            "svc");
    return Stream.concat(Stream.of(name), seen.pod(node).map(ObservedPod::ip).stream())
        .map(ListenerPort.PEER::on)
        .toList();
  }
}
