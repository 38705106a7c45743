package io.aloha.crds;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Nodes that stand in for each other: the epoch managers, the front ends, or the replicas of one
 * partition. On Kubernetes each set is a StatefulSet.
 *
 * @param partition the back ends' partition, else {@link Member#NO_PARTITION}
 */
public record NodeSet(
    String name, Component component, int partition, int replicas, ResourcesSpec resources) {
  /** The epoch managers, then the front ends, then each partition. */
  public static List<NodeSet> all(String cluster, AlohaClusterSpec spec) {
    return all(cluster, spec, 0);
  }

  /**
   * The same, with the partitions that the spec no longer asks for but that are not yet drained.
   *
   * @param heldPartitions how many partitions the cluster still has
   */
  public static List<NodeSet> all(String cluster, AlohaClusterSpec spec, int heldPartitions) {
    List<NodeSet> sets = new ArrayList<>();
    sets.add(
        new NodeSet(
            cluster + "-em",
            Component.EPOCH_MANAGER,
            Member.NO_PARTITION,
            spec.epochManagers.replicas,
            spec.epochManagers.resources));
    sets.add(
        new NodeSet(
            cluster + "-fe",
            Component.FRONTEND,
            Member.NO_PARTITION,
            spec.frontends.replicas,
            spec.frontends.resources));
    for (int partition = 0;
        partition < Math.max(spec.backends.partitions, heldPartitions);
        partition++) {
      sets.add(
          new NodeSet(
              cluster + "-be-" + partition,
              Component.BACKEND,
              partition,
              spec.backends.replicas,
              spec.backends.resources));
    }
    return List.copyOf(sets);
  }

  /** The name of a node and its pod. */
  public String node(int index) {
    return name + "-" + index;
  }

  public List<String> nodes() {
    return IntStream.range(0, replicas).mapToObj(this::node).toList();
  }
}
