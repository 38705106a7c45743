package io.aloha.bench.experiment;

import io.aloha.bench.load.Generator;
import io.aloha.bench.load.Pressure;
import io.aloha.bench.load.Tally;
import io.aloha.bench.process.Usage;
import io.aloha.bench.report.Figures;
import io.aloha.bench.report.Result;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Warms a server up, measures the runs of one generator, and checks the data.
 *
 * @param keys what each transaction counts for, or 0 to count transactions
 */
record Runs(Stand stand, Pressure pressure, int keys) {
  /** The JVMs are warm once their compilers together use less than this. */
  private static final double COMPILING_CORES = 0.1;

  /** Compilers also rest for a moment between two tiers. */
  private static final int QUIET_ROUNDS = 3;

  private static final long SELF = ProcessHandle.current().pid();

  /** Closes the generator. */
  Result measure(Generator generator, Runnable check) {
    List<Map<String, Double>> runs = new ArrayList<>();
    try (generator) {
      double warmUpSeconds = warmUp(generator);
      while (runs.size() < stand.settings.timing().runs()) {
        stand.say("run " + (runs.size() + 1));
        Map<String, Double> run = run(generator);
        run.put("warmUpSeconds", warmUpSeconds);
        runs.add(run);
      }
    }
    return checked(runs, check);
  }

  Result checked(List<Map<String, Double>> runs, Runnable check) {
    stand.say("checking");
    check.run();
    String load = pressure.connections() + " × " + pressure.depth();
    return new Result(
        keys == 0 ? "transactions" : "keys",
        pressure.rate() == 0 ? load : load + " at " + Figures.of(pressure.rate()) + "/s",
        runs);
  }

  /** Gives the seconds that it took. */
  double warmUp(Generator generator) {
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
    return (System.nanoTime() - start) / 1e9;
  }

  private double compilerSeconds() {
    return Stream.concat(Stream.of(SELF), stand.server.processes().values().stream())
        .mapToDouble(Usage::compilerSeconds)
        .sum();
  }

  private Map<String, Double> run(Generator generator) {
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
