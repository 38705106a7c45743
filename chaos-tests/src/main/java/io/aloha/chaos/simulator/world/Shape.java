package io.aloha.chaos.simulator.world;

import io.aloha.engine.membership.EpochPolicy;
import io.aloha.engine.membership.Settings;
import java.util.List;

/** The cluster that is wanted, as its resource would say it. */
public record Shape(int partitions, int replicas, int frontEnds, int managers, Settings settings) {
  public static Shape pick(Dice dice) {
    List<Integer> sizes = List.of(1, 2, 2, 2, 3);
    int replicas = dice.pick(sizes);
    return new Shape(
        dice.pick(sizes),
        replicas,
        dice.pick(sizes),
        dice.pick(sizes),
        pickSettings(dice, replicas));
  }

  /** Timeouts are short and checkpoints frequent, so that a few seconds see many of both. */
  public static Settings pickSettings(Dice dice, int replicas) {
    return new Settings(
        dice.pick(List.of(300, 400, 400, 500)),
        replicas > 1 && dice.chance(0.1) ? 2 : 1,
        dice.pick(List.of(300, 1_000, 300_000)),
        dice.pick(List.of(512, 2_048, 8_192, 1 << 20)),
        dice.pick(List.of(0, 0, 100, 100, 500)),
        pickPace(dice).withFanOut(dice.pick(List.of(0, 0, 0, 1, 2))));
  }

  private static EpochPolicy pickPace(Dice dice) {
    return dice.chance(0.8)
        ? EpochPolicy.ADAPTIVE
        : new EpochPolicy(
            dice.pick(List.of(EpochPolicy.Mode.FIXED, EpochPolicy.Mode.ALTERNATING)),
            1 + dice.below(10),
            1 + dice.below(5));
  }

  public Shape withCounts(int nextReplicas, int nextFrontEnds, int nextManagers) {
    return new Shape(partitions, nextReplicas, nextFrontEnds, nextManagers, settings);
  }

  public Shape withPartitions(int next) {
    return new Shape(next, replicas, frontEnds, managers, settings);
  }

  public Shape withSettings(Settings next) {
    return new Shape(partitions, replicas, frontEnds, managers, next);
  }
}
