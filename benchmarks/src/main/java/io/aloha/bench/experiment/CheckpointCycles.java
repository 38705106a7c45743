package io.aloha.bench.experiment;

import io.aloha.bench.load.LoadIntensity;
import io.aloha.bench.load.RespGenerator;
import io.aloha.bench.process.BenchException;
import io.aloha.bench.process.BenchWaits;
import io.aloha.bench.server.AlohaDatabase;
import io.aloha.bench.workload.MultiKeyWorkload;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Splits steady multi-puts into the time during the checkpoints that they cause, and the time
 * between those. Each checkpoint, with the time before it, is one run.
 */
final class CheckpointCycles {
  static final Measurement MEASUREMENT = new Measurement("checkpoint", CheckpointCycles::prepare);
  static final String DURING = "during";
  static final String BETWEEN = "between";

  private static final int SIZE = 1_000;
  private static final long SAMPLE_NANOS = 10_000_000;

  /** The replicas' checkpoints need not overlap, and a shorter gap does not separate two runs. */
  private static final long SHORTEST_GAP_NANOS = 500_000_000;

  private static final class Phase {
    long nanos;
    long keys;

    double rate() {
      return keys * 1e9 / nanos;
    }
  }

  private final List<Map<String, Double>> runs = new ArrayList<>();
  private Phase during = new Phase();
  private Phase between = new Phase();
  private boolean checkpointing;
  private long sampledAt;
  private long sampledKeys;

  CheckpointCycles(long start) {
    sampledAt = start;
  }

  private static Trial prepare(ServerUnderTest subject) {
    MultiKeyWorkload keys = Measurements.keys(subject, subject.settings.largeKeys());
    LoadIntensity intensity = Measurements.intensity(subject, SIZE);
    RespGenerator puts =
        new RespGenerator(subject.ports(), intensity, depth -> keys.putter(SIZE, depth));
    return new LoadTrial(subject, intensity, SIZE, puts, keys::verify)
        .withRun(() -> oneCycle((AlohaDatabase) subject.server(), puts));
  }

  private static Map<String, Double> oneCycle(AlohaDatabase server, RespGenerator generator) {
    CheckpointCycles cycles = new CheckpointCycles(System.nanoTime());
    generator.runWhile(
        puts -> {
          long now = System.nanoTime();
          if (now - cycles.sampledAt >= SAMPLE_NANOS) {
            cycles.sample(now, puts * SIZE, server.isCheckpointing());
          }
          return cycles.runs().isEmpty();
        });
    return cycles.runs().get(0);
  }

  /** Takes the keys written so far, and whether a checkpoint is being written now. */
  void sample(long now, long keys, boolean writing) {
    Phase phase = checkpointing ? during : between;
    phase.nanos += now - sampledAt;
    phase.keys += keys - sampledKeys;
    if (checkpointing && !writing && between.nanos >= SHORTEST_GAP_NANOS) {
      runs.add(
          Map.of(
              DURING,
              during.rate(),
              BETWEEN,
              between.rate(),
              "checkpointSeconds",
              during.nanos / 1e9));
      during = new Phase();
      between = new Phase();
    }
    if (during.nanos + between.nanos > BenchWaits.LIMIT.toNanos()) {
      throw new BenchException(
          "no checkpoint began and ended in " + BenchWaits.LIMIT.toSeconds() + " s of writing");
    }
    checkpointing = writing;
    sampledAt = now;
    sampledKeys = keys;
  }

  List<Map<String, Double>> runs() {
    return runs;
  }
}
