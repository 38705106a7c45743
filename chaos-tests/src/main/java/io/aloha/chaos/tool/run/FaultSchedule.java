package io.aloha.chaos.tool.run;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Deals faults like cards: in a seeded order, and each once before any comes again. */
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
