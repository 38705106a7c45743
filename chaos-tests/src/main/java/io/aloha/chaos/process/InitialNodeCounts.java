package io.aloha.chaos.process;

/** How many nodes of each kind a cluster starts with. */
public record InitialNodeCounts(int partitions, int replicas, int frontEnds, int managers) {
  /** That of a resource that states nothing. Every fault can run on it. */
  public static final InitialNodeCounts DEFAULT = new InitialNodeCounts(2, 2, 2, 2);

  @Override
  public String toString() {
    return "partitions: %d, replicas of each: %d, front ends: %d, epoch managers: %d"
        .formatted(partitions, replicas, frontEnds, managers);
  }
}
