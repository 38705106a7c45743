package io.aloha.bench.experiment;

import io.aloha.bench.process.Patience;
import io.aloha.bench.process.Usage;
import io.aloha.bench.report.Result;
import io.aloha.bench.workload.MultiKey;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;

/** What a server uses while it has nothing to do. */
final class Footprint {
  static final Work IDLE =
      new Work("idle", stand -> new Idle(stand, Works.keys(stand, stand.settings.keys())));
  static final Work MEMORY = new Work("memory", Memory::new);

  private Footprint() {}

  private record Idle(Stand stand, MultiKey keys) implements Trial {
    /** What runs a few times a second takes about a minute to be compiled. */
    @Override
    public void warmUp() {
      stand.say("resting");
      Patience.pause(stand.settings.timing().longestWarmUp());
    }

    @Override
    public Map<String, Double> run() {
      // The system counts CPU time in hundredths of a second, so a short run would say little.
      Duration window = stand.settings.timing().run().multipliedBy(2);
      Map<String, Double> before = stand.cpuSeconds();
      long written = writtenBytes();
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
      run.put("writtenBytes", (double) (writtenBytes() - written));
      return run;
    }

    private long writtenBytes() {
      return stand.server().processes().values().stream().mapToLong(Usage::writtenBytes).sum();
    }

    @Override
    public Result finish(List<Map<String, Double>> runs) {
      keys.verify();
      return new Result("", "", runs);
    }
  }

  /** Each run loads a new server, and so checks the data itself. */
  private record Memory(Stand stand) implements Trial {
    @Override
    public Map<String, Double> run() {
      stand.empty();
      double count = stand.settings.largeKeys();
      long empty = largest(stand, Usage::residentBytes);
      MultiKey keys = Works.keys(stand, stand.settings.largeKeys());
      stand.server().requireIntact();
      stand.settle(stand.settings.timing().longestWarmUp());
      Map<String, Double> run = new TreeMap<>();
      run.put("loadedPerKey", largest(stand, Usage::residentBytes) / count);
      Patience.pause(stand.settings.timing().longestWarmUp().dividedBy(2));
      long full = largest(stand, Usage::residentBytes);
      run.put("bytesPerKey", full / count);
      run.put("growthPerKey", (full - empty) / count);
      run.put("anonymousPerKey", largest(stand, Usage::anonymousBytes) / count);
      keys.verify();
      return run;
    }

    @Override
    public Result finish(List<Map<String, Double>> runs) {
      return new Result("", "", runs);
    }
  }

  private static long largest(Stand stand, LongUnaryOperator bytes) {
    return stand.resp().replicas().stream().mapToLong(bytes::applyAsLong).max().orElseThrow();
  }
}
