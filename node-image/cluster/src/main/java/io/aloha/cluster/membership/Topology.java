package io.aloha.cluster.membership;

import java.util.List;

/**
 * The cluster that is wanted.
 *
 * @param partitions how many are to share the slots
 * @param nodes these include the back ends of any further partition that the membership still has
 * @param restore a new cluster is to wait for a restore before it serves
 * @param checkpoint a new number asks every back end for a checkpoint; 0 asks for none
 * @param level the level to rise to, which may also be {@link Levels#UNSET} or {@link
 *     Levels#LATEST}
 */
public record Topology(
    int partitions,
    ClusterSettings settings,
    List<Place> nodes,
    boolean restore,
    long checkpoint,
    int level) {
  public Topology {
    nodes = List.copyOf(nodes);
  }

  public Topology(int partitions, ClusterSettings settings, List<Place> nodes) {
    this(partitions, settings, nodes, false, 0);
  }

  public Topology(
      int partitions,
      ClusterSettings settings,
      List<Place> nodes,
      boolean restore,
      long checkpoint) {
    this(partitions, settings, nodes, restore, checkpoint, Levels.UNSET);
  }

  public Topology withLevel(int wanted) {
    return new Topology(partitions, settings, nodes, restore, checkpoint, wanted);
  }

  /**
   * One wanted node.
   *
   * @param partition a back end's partition, else {@link Member#NO_PARTITION}
   * @param addresses each {@code host:port} at which the node may be found; all are tried
   * @param yielding it is to be a primary only while no other member can
   */
  public record Place(
      String name, Component component, int partition, List<String> addresses, boolean yielding) {
    public Place {
      addresses = List.copyOf(addresses);
    }

    public Place(String name, Component component, int partition, List<String> addresses) {
      this(name, component, partition, addresses, false);
    }
  }

  public boolean wants(String name) {
    return nodes.stream().anyMatch(place -> place.name().equals(name));
  }

  /** Whether that node is wanted, and may be a primary. */
  public boolean favours(String name) {
    return nodes.stream().anyMatch(place -> place.name().equals(name) && !place.yielding());
  }

  /** The nodes that remain once the slots have moved. */
  public List<Place> lasting() {
    return nodes.stream().filter(place -> place.partition() < partitions).toList();
  }
}
