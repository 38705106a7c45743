package io.aloha.chaos.tool.run;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * What a run is to do.
 *
 * @param faults their names
 * @param duration no fault starts after it; zero runs each fault once, in the order given
 * @param rate how many transactions all clients together begin in a second, at most
 * @param pauseLimit zero judges nothing that an overloaded machine can cause
 * @param out the folder for the history, the logs and the report
 * @param command repeats the run, for the report
 */
public record ChaosPlan(
    long seed,
    List<String> faults,
    Duration duration,
    int rate,
    Duration pauseLimit,
    Path out,
    String command) {
  public static final int DEFAULT_RATE = 200;

  public ChaosPlan {
    faults = List.copyOf(faults);
  }

  /** Each fault once, with no judgement of timing, as tests need it. */
  public static ChaosPlan once(long seed, List<String> faults, Path out) {
    String command = "seed %d, once each: %s".formatted(seed, String.join(", ", faults));
    return new ChaosPlan(seed, faults, Duration.ZERO, DEFAULT_RATE, Duration.ZERO, out, command);
  }

  boolean judgesTiming() {
    return !pauseLimit.isZero();
  }
}
