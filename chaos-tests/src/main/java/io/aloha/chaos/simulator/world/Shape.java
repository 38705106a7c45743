package io.aloha.chaos.simulator.world;

import io.aloha.engine.membership.Settings;

/** The cluster that is wanted, as its resource would say it. */
public record Shape(int partitions, int replicas, int frontEnds, int managers, Settings settings) {
  public Shape withCounts(int nextReplicas, int nextFrontEnds, int nextManagers) {
    return new Shape(partitions, nextReplicas, nextFrontEnds, nextManagers, settings);
  }

  public Shape withSettings(Settings next) {
    return new Shape(partitions, replicas, frontEnds, managers, next);
  }
}
