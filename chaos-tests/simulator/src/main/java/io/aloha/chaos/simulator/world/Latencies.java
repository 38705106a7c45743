package io.aloha.chaos.simulator.world;

/**
 * How long things take when nothing is broken. Each delay varies between half and one and a half
 * times its figure.
 *
 * @param lateChance how often a delay is up to {@link #LATE_MICROS} longer
 * @param burstChance how often a node waits for more input before it flushes
 * @param frameMicros how long a node is busy with each frame that it sends or receives, exactly
 */
public record Latencies(
    long networkMicros,
    long diskMicros,
    long storeMicros,
    double lateChance,
    double burstChance,
    long frameMicros) {
  public static final Latencies STEADY = new Latencies(200, 500, 2_000, 0, 0, 0);

  private static final long LATE_MICROS = 15 * EventScheduler.MILLI;

  public static Latencies pick(SeededRandom random) {
    return new Latencies(
        random.spread(50, 2_000),
        random.spread(100, 8_000),
        random.spread(500, 20_000),
        random.below(4) * 0.01,
        random.below(3) * 0.4,
        0);
  }

  long vary(long micros, SeededRandom random) {
    long late = random.chance(lateChance) ? random.between(0, LATE_MICROS) : 0;
    return micros / 2 + random.between(0, micros) + late;
  }
}
