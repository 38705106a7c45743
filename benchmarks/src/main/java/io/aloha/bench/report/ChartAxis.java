package io.aloha.bench.report;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A vertical axis, from its first tick to its last. A linear one starts at zero. */
record ChartAxis(List<Double> ticks, boolean logarithmic) {
  private static final int MOST_STEPS = 6;
  private static final double SMALLEST = 1e-3;

  static ChartAxis covering(double least, double most, boolean logarithmic) {
    double top = Math.max(most, SMALLEST);
    if (logarithmic) {
      int first = (int) Math.floor(Math.log10(Math.max(least, SMALLEST)));
      int last = Math.max(first + 1, (int) Math.ceil(Math.log10(top)));
      return new ChartAxis(
          IntStream.rangeClosed(first, last).mapToObj(power -> Math.pow(10, power)).toList(), true);
    }
    double power = Math.pow(10, Math.floor(Math.log10(top / MOST_STEPS)));
    double step =
        DoubleStream.of(1, 2, 5)
            .map(times -> times * power)
            .filter(size -> size * MOST_STEPS >= top)
            .findFirst()
            .orElse(10 * power);
    int steps = (int) Math.ceil(top / step);
    return new ChartAxis(
        IntStream.rangeClosed(0, steps).mapToObj(tick -> tick * step).toList(), false);
  }

  /** How far up a value is, from 0 to 1. */
  double share(double value) {
    double first = ticks.get(0);
    double last = ticks.get(ticks.size() - 1);
    return logarithmic
        ? Math.log(Math.max(value, first) / first) / Math.log(last / first)
        : value / last;
  }
}
