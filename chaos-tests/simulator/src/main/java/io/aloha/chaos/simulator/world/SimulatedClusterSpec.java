package io.aloha.chaos.simulator.world;

import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.cluster.membership.EpochPolicy;
import java.util.List;

/** The cluster that is wanted, as its resource would say it. */
public record SimulatedClusterSpec(
    int partitions, int replicas, int frontEnds, int managers, ClusterSettings settings) {
  public static SimulatedClusterSpec pick(SeededRandom random) {
    List<Integer> sizes = List.of(1, 2, 2, 2, 3);
    int replicas = random.pick(sizes);
    return new SimulatedClusterSpec(
        random.pick(sizes),
        replicas,
        random.pick(sizes),
        random.pick(sizes),
        pickSettings(random, replicas));
  }

  /** Timeouts are short and checkpoints frequent, so that a few seconds see many of both. */
  public static ClusterSettings pickSettings(SeededRandom random, int replicas) {
    return new ClusterSettings(
        random.pick(List.of(300, 400, 400, 500)),
        replicas > 1 && random.chance(0.1) ? 2 : 1,
        random.pick(List.of(300, 1_000, 300_000)),
        random.pick(List.of(512, 2_048, 8_192, 1 << 20)),
        random.pick(List.of(0, 0, 100, 100, 500)),
        pickPace(random).withFanOut(random.pick(List.of(0, 0, 0, 1, 2))));
  }

  private static EpochPolicy pickPace(SeededRandom random) {
    return random.chance(0.8)
        ? EpochPolicy.ADAPTIVE
        : new EpochPolicy(
            random.pick(List.of(EpochPolicy.Mode.FIXED, EpochPolicy.Mode.ALTERNATING)),
            1 + random.below(10),
            1 + random.below(5));
  }

  public SimulatedClusterSpec withCounts(int nextReplicas, int nextFrontEnds, int nextManagers) {
    return new SimulatedClusterSpec(
        partitions, nextReplicas, nextFrontEnds, nextManagers, settings);
  }

  public SimulatedClusterSpec withPartitions(int next) {
    return new SimulatedClusterSpec(next, replicas, frontEnds, managers, settings);
  }

  public SimulatedClusterSpec withSettings(ClusterSettings next) {
    return new SimulatedClusterSpec(partitions, replicas, frontEnds, managers, next);
  }
}
