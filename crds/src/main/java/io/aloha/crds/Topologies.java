package io.aloha.crds;

import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.cluster.membership.EpochPolicy;
import io.aloha.cluster.membership.Topology;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Turns a spec into the topology that the epoch managers follow. */
public final class Topologies {
  private Topologies() {}

  /**
   * Lists the epoch managers, then the front ends, then the back ends by partition.
   *
   * @param spec a valid one
   * @param addressesOfNode gives each {@code host:port} of the node with that name
   */
  public static Topology of(
      String cluster, AlohaClusterSpec spec, Function<String, List<String>> addressesOfNode) {
    return of(cluster, spec, 0, addressesOfNode);
  }

  /**
   * The same, and also lists the back ends of partitions that are still to be drained.
   *
   * @param heldPartitions how many partitions the membership has or, while there is none, have
   *     volumes
   */
  public static Topology of(
      String cluster,
      AlohaClusterSpec spec,
      int heldPartitions,
      Function<String, List<String>> addressesOfNode) {
    List<Topology.Place> nodes = new ArrayList<>();
    for (NodeSet set : NodeSet.all(cluster, spec, heldPartitions)) {
      for (String name : set.nodes()) {
        nodes.add(
            new Topology.Place(
                name, set.component(), set.partition(), addressesOfNode.apply(name)));
      }
    }
    ClusterSettings settings =
        new ClusterSettings(
            SpecUnits.millis(spec.failureTimeout),
            spec.backends.minInSync,
            SpecUnits.millis(spec.checkpoint.interval),
            SpecUnits.bytes(spec.checkpoint.logSize),
            SpecUnits.millis(spec.history.retention),
            policy(spec.epoch).withFanOut(spec.epoch.fanOut));
    return new Topology(spec.backends.partitions, settings, nodes).withLevel(spec.wantedLevel());
  }

  /** Leaves out the lengths that the mode does not use, so that editing them changes nothing. */
  private static EpochPolicy policy(EpochSpec epoch) {
    long millis = SpecUnits.millis(epoch.duration);
    return switch (epoch.mode) {
      case EpochSpec.FIXED -> new EpochPolicy(EpochPolicy.Mode.FIXED, millis, 0);
      case EpochSpec.ALTERNATING ->
          new EpochPolicy(
              EpochPolicy.Mode.ALTERNATING, millis, SpecUnits.millis(epoch.readDuration));
      default -> EpochPolicy.ADAPTIVE;
    };
  }
}
