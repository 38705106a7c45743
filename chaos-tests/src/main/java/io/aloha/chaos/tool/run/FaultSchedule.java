package io.aloha.chaos.tool.run;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Gives the faults in a seeded order, in which each runs once before any runs again. */
final class FaultSchedule<T> {
  private final List<T> all;
  private final List<T> left = new ArrayList<>();
  private final SplittableRandom random;

  FaultSchedule(List<T> all, long seed) {
    this.all = List.copyOf(all);
    random = new SplittableRandom(seed);
  }

  T next() {
    if (left.isEmpty()) {
      left.addAll(all);
    }
    return left.remove(random.nextInt(left.size()));
  }
}
