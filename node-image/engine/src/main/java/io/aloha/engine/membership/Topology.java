package io.aloha.engine.membership;

import java.util.List;

/**
 * The cluster that is wanted.
 *
 * @param partitions how many partitions a new cluster starts with
 */
public record Topology(int partitions, Settings settings, List<Place> nodes) {
  public Topology {
    nodes = List.copyOf(nodes);
  }

  /**
   * One wanted node.
   *
   * @param partition a back end's partition, else {@link Member#NO_PARTITION}
   * @param addresses each {@code host:port} at which the node may be found; all are tried
   */
  public record Place(String name, Component component, int partition, List<String> addresses) {
    public Place {
      addresses = List.copyOf(addresses);
    }
  }

  public boolean wants(String name) {
    return nodes.stream().anyMatch(place -> place.name().equals(name));
  }
}
