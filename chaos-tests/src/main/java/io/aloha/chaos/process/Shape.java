package io.aloha.chaos.process;

/** How many nodes of each kind a cluster starts with. */
public record Shape(int partitions, int replicas, int frontEnds, int managers) {
  /** That of a resource that states nothing. Every fault can run on it. */
  public static final Shape DEFAULT = new Shape(2, 2, 2, 2);

  @Override
  public String toString() {
    return "partitions: %d, replicas of each: %d, front ends: %d, epoch managers: %d"
        .formatted(partitions, replicas, frontEnds, managers);
  }
}
