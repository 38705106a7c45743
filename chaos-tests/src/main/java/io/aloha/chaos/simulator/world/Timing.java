package io.aloha.chaos.simulator.world;

/**
 * How long things take when nothing is broken. Each delay varies between half and one and a half
 * times its figure.
 *
 * @param lateChance how often a delay is up to {@link #LATE_MICROS} longer
 * @param burstChance how often a node waits for more input before it flushes
 * @param frameMicros how long a node is busy with each frame that it sends or receives, exactly
 */
public record Timing(
    long networkMicros,
    long diskMicros,
    long storeMicros,
    double lateChance,
    double burstChance,
    long frameMicros) {
  public static final Timing STEADY = new Timing(200, 500, 2_000, 0, 0, 0);

  private static final long LATE_MICROS = 15 * Scheduler.MILLI;

  public static Timing pick(Dice dice) {
    return new Timing(
        dice.spread(50, 2_000),
        dice.spread(100, 8_000),
        dice.spread(500, 20_000),
        dice.below(4) * 0.01,
        dice.below(3) * 0.4,
        0);
  }

  long vary(long micros, Dice dice) {
    long late = dice.chance(lateChance) ? dice.between(0, LATE_MICROS) : 0;
    return micros / 2 + dice.between(0, micros) + late;
  }
}
