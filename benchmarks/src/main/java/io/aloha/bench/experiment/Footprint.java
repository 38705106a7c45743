package io.aloha.bench.experiment;

import io.aloha.bench.process.Patience;
import io.aloha.bench.process.Usage;
import io.aloha.bench.report.Result;
import io.aloha.bench.workload.MultiKey;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;

/** What a server uses while it has nothing to do. Each is the first point of its server. */
final class Footprint {
  static final Work IDLE = new Work("idle", Footprint::idle);
  static final Work MEMORY = new Work("memory", Footprint::memory);

  private Footprint() {}

  private static Result idle(Stand stand) {
    MultiKey keys = Works.keys(stand, stand.settings.keys());
    Settings.Timing timing = stand.settings.timing();
    // What runs a few times a second takes about a minute to be compiled.
    stand.say("resting");
    Patience.pause(timing.longestWarmUp());
    // The system counts CPU time in hundredths of a second, so a short run would say little.
    Duration window = timing.run().multipliedBy(2);
    List<Map<String, Double>> runs = new ArrayList<>();
    while (runs.size() < timing.runs()) {
      stand.say("run " + (runs.size() + 1));
      Map<String, Double> before = stand.cpuSeconds();
      long written = writtenBytes(stand);
      Patience.pause(window);
      Map<String, Double> run = new TreeMap<>();
      stand
          .cpuSeconds()
          .forEach(
              (name, seconds) -> {
                double percent =
                    (seconds - before.getOrDefault(name, 0.0)) * 1e11 / window.toNanos();
                run.put("percent." + name, percent);
                run.merge("busiestPercent", percent, Math::max);
              });
      run.put("writtenBytes", (double) (writtenBytes(stand) - written));
      runs.add(run);
    }
    keys.verify();
    return new Result("", "", runs);
  }

  private static long writtenBytes(Stand stand) {
    return stand.server.processes().values().stream().mapToLong(Usage::writtenBytes).sum();
  }

  /** Has one run, as another would need another server. */
  private static Result memory(Stand stand) {
    double count = stand.settings.largeKeys();
    long empty = largest(stand, Usage::residentBytes);
    MultiKey keys = Works.keys(stand, stand.settings.largeKeys());
    stand.server.requireIntact();
    stand.settle(stand.settings.timing().longestWarmUp());
    long full = largest(stand, Usage::residentBytes);
    Map<String, Double> run = new TreeMap<>();
    run.put("bytesPerKey", full / count);
    run.put("growthPerKey", (full - empty) / count);
    run.put("anonymousPerKey", largest(stand, Usage::anonymousBytes) / count);
    keys.verify();
    return new Result("", "", List.of(run));
  }

  private static long largest(Stand stand, LongUnaryOperator bytes) {
    return stand.resp().replicas().stream().mapToLong(bytes::applyAsLong).max().orElseThrow();
  }
}
