package io.aloha.bench.experiment;

import io.aloha.bench.load.LoadGenerator;
import io.aloha.bench.load.LoadIntensity;
import io.aloha.bench.load.RunStatistics;
import io.aloha.bench.process.ProcessUsage;
import io.aloha.bench.report.NumberFormatting;
import io.aloha.bench.report.PointResult;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Warms a server up, measures the runs of one generator, and checks the data.
 *
 * @param keys what each transaction counts for, or 0 to count transactions
 */
record LoadTrial(
    ServerUnderTest subject,
    LoadIntensity intensity,
    int keys,
    LoadGenerator generator,
    Runnable check)
    implements Trial {
  /** The JVMs are warm once their compilers together use less than this. */
  private static final double COMPILING_CORES = 0.1;

  /** Compilers also rest for a moment between two tiers. */
  private static final int QUIET_ROUNDS = 3;

  private static final long SELF = ProcessHandle.current().pid();

  /** A server that was paused finds the caches cold, so a run has a lead-in. */
  private static final int LEAD_INS_PER_WARM_UP = 4;

  @Override
  public PointResult finish(List<Map<String, Double>> runs) {
    check.run();
    String load = intensity.connections() + " × " + intensity.depth();
    return new PointResult(
        keys == 0 ? "transactions" : "keys",
        intensity.rate() == 0 ? load : load + " at " + NumberFormatting.of(intensity.rate()) + "/s",
        runs);
  }

  @Override
  public void warmUp() {
    BenchSettings.Timing timing = subject.settings.timing();
    subject.settle(timing.longestWarmUp().dividedBy(4));
    subject.say("warming up");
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
    subject.say("warm after " + (System.nanoTime() - start) / 1_000_000_000 + " s");
  }

  @Override
  public void close() {
    generator.close();
  }

  private double compilerSeconds() {
    return Stream.concat(Stream.of(SELF), subject.server().processes().values().stream())
        .mapToDouble(ProcessUsage::compilerSeconds)
        .sum();
  }

  @Override
  public Map<String, Double> run() {
    generator.run(subject.settings.timing().warmUp().dividedBy(LEAD_INS_PER_WARM_UP));
    Map<String, Double> before = subject.cpuSeconds();
    double ownBefore = ProcessUsage.cpuSeconds(SELF);
    RunStatistics statistics = generator.run(subject.settings.timing().run());
    double own = ProcessUsage.cpuSeconds(SELF) - ownBefore;
    Map<String, Double> after = subject.cpuSeconds();

    double units = (double) statistics.transactions() * Math.max(1, keys);
    double rate = units / statistics.seconds();
    Map<String, Double> run = new LinkedHashMap<>();
    run.put(PointResult.THROUGHPUT, rate);
    run.put("throughputPerCore", rate / Runtime.getRuntime().availableProcessors());
    run.putAll(statistics.figures());
    run.put(PointResult.GENERATOR_CPU, own * 1e6 / units);
    after.forEach(
        (name, seconds) -> {
          double micros = (seconds - before.getOrDefault(name, 0.0)) * 1e6 / units;
          run.put(PointResult.CPU + name, micros);
          run.merge(PointResult.SERVERS_CPU, micros, Double::sum);
        });
    return run;
  }
}
