package io.aloha.crds.document;

import io.aloha.crds.AlohaClusterSpec;
import io.aloha.crds.Epoch;
import io.aloha.crds.NodeSet;
import io.aloha.crds.Units;
import io.aloha.engine.membership.EpochPolicy;
import io.aloha.engine.membership.Settings;
import io.aloha.engine.membership.Topology;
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
    Settings settings =
        new Settings(
            Units.millis(spec.failureTimeout),
            spec.backends.minInSync,
            Units.millis(spec.checkpoint.interval),
            Units.bytes(spec.checkpoint.logSize),
            Units.millis(spec.history.retention),
            policy(spec.epoch).withFanOut(spec.epoch.fanOut));
    return new Topology(spec.backends.partitions, settings, nodes);
  }

  /** Leaves out the lengths that the mode does not use, so that editing them changes nothing. */
  private static EpochPolicy policy(Epoch epoch) {
    long millis = Units.millis(epoch.duration);
    return switch (epoch.mode) {
      case Epoch.FIXED -> new EpochPolicy(EpochPolicy.Mode.FIXED, millis, 0);
      case Epoch.ALTERNATING ->
          new EpochPolicy(EpochPolicy.Mode.ALTERNATING, millis, Units.millis(epoch.readDuration));
      default -> EpochPolicy.ADAPTIVE;
    };
  }
}
