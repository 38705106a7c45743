package io.aloha.bench.experiment;

import io.aloha.bench.load.Generator;
import io.aloha.bench.load.Pressure;
import io.aloha.bench.load.Tally;
import io.aloha.bench.process.Usage;
import io.aloha.bench.report.Figures;
import io.aloha.bench.report.Result;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Warms a server up, measures the runs of one generator, and checks the data.
 *
 * @param keys what each transaction counts for, or 0 to count transactions
 */
record Runs(Stand stand, Pressure pressure, int keys, Generator generator, Runnable check)
    implements Trial {
  /** The JVMs are warm once their compilers together use less than this. */
  private static final double COMPILING_CORES = 0.1;

  /** Compilers also rest for a moment between two tiers. */
  private static final int QUIET_ROUNDS = 3;

  private static final long SELF = ProcessHandle.current().pid();

  /** A server that was paused finds the caches cold, so a run has a lead-in. */
  private static final int LEAD_INS_PER_WARM_UP = 4;

  @Override
  public Result finish(List<Map<String, Double>> runs) {
    check.run();
    String load = pressure.connections() + " × " + pressure.depth();
    return new Result(
        keys == 0 ? "transactions" : "keys",
        pressure.rate() == 0 ? load : load + " at " + Figures.of(pressure.rate()) + "/s",
        runs);
  }

  @Override
  public void warmUp() {
    Settings.Timing timing = stand.settings.timing();
    stand.settle(timing.longestWarmUp().dividedBy(4));
    stand.say("warming up");
    long start = System.nanoTime();
    int quietRounds = 0;
    do {
      long before = System.nanoTime();
      double compiled = compilerSeconds();
      generator.run(timing.warmUp());
      double compilingCores = (compilerSeconds() - compiled) * 1e9 / (System.nanoTime() - before);
      quietRounds = compilingCores > COMPILING_CORES ? 0 : quietRounds + 1;
    } while (quietRounds < QUIET_ROUNDS
        && System.nanoTime() - start < timing.longestWarmUp().toNanos());
    stand.say("warm after " + (System.nanoTime() - start) / 1_000_000_000 + " s");
  }

  @Override
  public void close() {
    generator.close();
  }

  private double compilerSeconds() {
    return Stream.concat(Stream.of(SELF), stand.server().processes().values().stream())
        .mapToDouble(Usage::compilerSeconds)
        .sum();
  }

  @Override
  public Map<String, Double> run() {
    generator.run(stand.settings.timing().warmUp().dividedBy(LEAD_INS_PER_WARM_UP));
    Map<String, Double> before = stand.cpuSeconds();
    double ownBefore = Usage.cpuSeconds(SELF);
    Tally tally = generator.run(stand.settings.timing().run());
    double own = Usage.cpuSeconds(SELF) - ownBefore;
    Map<String, Double> after = stand.cpuSeconds();

    double units = (double) tally.transactions() * Math.max(1, keys);
    double rate = units / tally.seconds();
    Map<String, Double> run = new LinkedHashMap<>();
    run.put(Result.THROUGHPUT, rate);
    run.put("throughputPerCore", rate / Runtime.getRuntime().availableProcessors());
    run.putAll(tally.figures());
    run.put(Result.GENERATOR_CPU, own * 1e6 / units);
    after.forEach(
        (name, seconds) -> {
          double micros = (seconds - before.getOrDefault(name, 0.0)) * 1e6 / units;
          run.put(Result.CPU + name, micros);
          run.merge(Result.SERVERS_CPU, micros, Double::sum);
        });
    return run;
  }
}
