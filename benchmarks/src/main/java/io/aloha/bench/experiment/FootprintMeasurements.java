package io.aloha.bench.experiment;

import io.aloha.bench.process.BenchWaits;
import io.aloha.bench.process.ProcessUsage;
import io.aloha.bench.report.PointResult;
import io.aloha.bench.workload.MultiKeyWorkload;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;

/** What a server uses while it has nothing to do. */
final class FootprintMeasurements {
  static final Measurement IDLE =
      new Measurement(
          "idle",
          subject -> new Idle(subject, Measurements.keys(subject, subject.settings.keys())));
  static final Measurement MEMORY = new Measurement("memory", Memory::new);

  private FootprintMeasurements() {}

  private record Idle(ServerUnderTest subject, MultiKeyWorkload keys) implements Trial {
    /** What runs a few times a second takes about a minute to be compiled. */
    @Override
    public void warmUp() {
      subject.say("resting");
      BenchWaits.pause(subject.settings.timing().longestWarmUp());
    }

    @Override
    public Map<String, Double> run() {
      // The system counts CPU time in hundredths of a second, so a short run would say little.
      Duration window = subject.settings.timing().run().multipliedBy(2);
      Map<String, Double> before = subject.cpuSeconds();
      long written = writtenBytes();
      BenchWaits.pause(window);
      Map<String, Double> run = new TreeMap<>();
      subject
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
      return subject.server().processes().values().stream()
          .mapToLong(ProcessUsage::writtenBytes)
          .sum();
    }

    @Override
    public PointResult finish(List<Map<String, Double>> runs) {
      keys.verify();
      return new PointResult("", "", runs);
    }
  }

  /** Each run loads a new server, and so checks the data itself. */
  private record Memory(ServerUnderTest subject) implements Trial {
    @Override
    public Map<String, Double> run() {
      subject.empty();
      double count = subject.settings.largeKeys();
      long empty = largest(subject, ProcessUsage::residentBytes);
      MultiKeyWorkload keys = Measurements.keys(subject, subject.settings.largeKeys());
      subject.server().requireIntact();
      subject.settle(subject.settings.timing().longestWarmUp());
      Map<String, Double> run = new TreeMap<>();
      run.put("loadedPerKey", largest(subject, ProcessUsage::residentBytes) / count);
      BenchWaits.pause(subject.settings.timing().longestWarmUp().dividedBy(2));
      long full = largest(subject, ProcessUsage::residentBytes);
      run.put("bytesPerKey", full / count);
      run.put("growthPerKey", (full - empty) / count);
      run.put("anonymousPerKey", largest(subject, ProcessUsage::anonymousBytes) / count);
      keys.verify();
      return run;
    }

    @Override
    public PointResult finish(List<Map<String, Double>> runs) {
      return new PointResult("", "", runs);
    }
  }

  private static long largest(ServerUnderTest subject, LongUnaryOperator bytes) {
    return subject.resp().replicas().stream().mapToLong(bytes::applyAsLong).max().orElseThrow();
  }
}
