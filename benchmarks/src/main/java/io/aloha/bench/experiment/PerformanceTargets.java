package io.aloha.bench.experiment;

import static io.aloha.bench.experiment.Measurements.Verb.GET;
import static io.aloha.bench.experiment.Measurements.Verb.PUT;
import static io.aloha.bench.experiment.ServerSetup.ALOHA;
import static io.aloha.bench.experiment.ServerSetup.LARGE;
import static io.aloha.bench.experiment.ServerSetup.LARGE_REDIS;
import static io.aloha.bench.experiment.ServerSetup.POSTGRES;
import static io.aloha.bench.experiment.ServerSetup.REDIS;
import static io.aloha.bench.experiment.ServerSetup.TWO_PARTITIONS;
import static io.aloha.bench.experiment.ServerSetup.UNREPLICATED;

import io.aloha.bench.report.MedianLookup;
import io.aloha.bench.report.NumberFormatting;
import io.aloha.bench.report.PerformanceTarget;
import io.aloha.bench.report.PerformanceTarget.Rival;
import io.aloha.bench.report.PointResult;
import java.util.List;
import java.util.stream.Stream;

/** What ALOHA is meant to reach. */
final class PerformanceTargets {
  private static final String KEYS = " keys/s";

  private PerformanceTargets() {}

  static List<PerformanceTarget> all(BenchSettings settings) {
    String few = NumberFormatting.of(settings.keys()) + " keys";
    String many = NumberFormatting.of(settings.largeKeys()) + " keys";
    String tenKeys = "Ten keys at contention index 0.1";
    MedianLookup hot = rate(TWO_PARTITIONS, "/s", Measurements.tenKeys(0.1));
    MedianLookup best =
        rate(TWO_PARTITIONS, "/s", Measurements.tenKeys(0.1), Measurements.tenKeysByCall(0.1));
    MedianLookup redisBest =
        rate(REDIS, "/s", Measurements.tenKeys(0.1), Measurements.tenKeysByCall(0.1));
    String checkpoint = LARGE.id(CheckpointCycles.MEASUREMENT);
    String idle = ALOHA.id(FootprintMeasurements.IDLE);
    return List.of(
        overRedis("`MSET` of 1,000 keys", Measurements.multi(PUT, 1000), 2),
        overRedis("`MGET` of 1,000 keys", Measurements.multi(GET, 1000), 2),
        overRedis(
            "`MSET` of 1,000 keys by `redis-benchmark`", Measurements.redisBenchmark(PUT, 1000), 2),
        overRedis(
            "`MGET` of 1,000 keys by `redis-benchmark`", Measurements.redisBenchmark(GET, 1000), 2),
        times(tenKeys, best, "Redis", redisBest, 2),
        times(tenKeys, best, "PostgreSQL", rate(POSTGRES, "/s", Measurements.tenKeys(0.1)), 30),
        times(
            tenKeys + ", as a block",
            hot,
            "at 0.0001",
            rate(TWO_PARTITIONS, "/s", Measurements.tenKeys(0.0001)),
            0.9),
        overRedis("Pipelined `SET` by `redis-benchmark`", Measurements.redisBenchmark(PUT, 1), 1),
        overRedis("Pipelined `GET` by `redis-benchmark`", Measurements.redisBenchmark(GET, 1), 1),
        new PerformanceTarget(
            "TPC-C NewOrder, all distributed, one replica",
            MedianLookup.of(
                UNREPLICATED.id(Measurements.newOrder(false)), "throughputPerCore", "/s per core"),
            null,
            false,
            true,
            12_500),
        latency("One client's median `SET`", Measurements.oneClient(PUT), 5),
        latency("One client's median `GET`", Measurements.oneClient(GET), 3),
        new PerformanceTarget(
            "Memory at rest for a key, at " + many,
            memory(LARGE),
            new Rival("Redis", memory(LARGE_REDIS)),
            false,
            false,
            64),
        large("`MSET` of 1,000 among " + many, PUT, few),
        large("`MGET` of 1,000 among " + many, GET, few),
        times(
            "`MSET` during a checkpoint of " + many,
            MedianLookup.of(checkpoint, CheckpointCycles.DURING, KEYS),
            "between them",
            MedianLookup.of(checkpoint, CheckpointCycles.BETWEEN, KEYS),
            0.8),
        atMost("The busiest idle node", MedianLookup.of(idle, "busiestPercent", "% of a core"), 2),
        atMost("Idle nodes' disk writes", MedianLookup.of(idle, "writtenBytes", " bytes"), 0));
  }

  private static MedianLookup rate(ServerSetup setup, String unit, Measurement... ways) {
    return new MedianLookup(Stream.of(ways).map(setup::id).toList(), PointResult.THROUGHPUT, unit);
  }

  private static MedianLookup memory(ServerSetup setup) {
    return MedianLookup.of(setup.id(FootprintMeasurements.MEMORY), "bytesPerKey", " bytes");
  }

  private static PerformanceTarget times(
      String work, MedianLookup own, String name, MedianLookup other, double least) {
    return new PerformanceTarget(work, own, new Rival(name, other), true, true, least);
  }

  private static PerformanceTarget overRedis(String name, Measurement measurement, double least) {
    return times(
        name, rate(ALOHA, KEYS, measurement), "Redis", rate(REDIS, KEYS, measurement), least);
  }

  private static PerformanceTarget large(String name, Measurements.Verb verb, String few) {
    MedianLookup own = rate(LARGE, KEYS, Measurements.largeMulti(verb, 1000));
    return times(name, own, "among " + few, rate(ALOHA, KEYS, Measurements.multi(verb, 1000)), 0.7);
  }

  private static PerformanceTarget latency(String name, Measurement measurement, double most) {
    Rival redis = new Rival("Redis", MedianLookup.of(REDIS.id(measurement), "p50", " ms"));
    return new PerformanceTarget(
        name, MedianLookup.of(ALOHA.id(measurement), "p50", " ms"), redis, true, false, most);
  }

  private static PerformanceTarget atMost(String work, MedianLookup own, double most) {
    return new PerformanceTarget(work, own, null, false, false, most);
  }
}
