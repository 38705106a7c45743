package io.aloha.bench.experiment;

import static io.aloha.bench.experiment.Setup.ALOHA;
import static io.aloha.bench.experiment.Setup.LARGE;
import static io.aloha.bench.experiment.Setup.LARGE_REDIS;
import static io.aloha.bench.experiment.Setup.POSTGRES;
import static io.aloha.bench.experiment.Setup.REDIS;
import static io.aloha.bench.experiment.Setup.TWO_PARTITIONS;
import static io.aloha.bench.experiment.Setup.UNREPLICATED;
import static io.aloha.bench.experiment.Works.Verb.GET;
import static io.aloha.bench.experiment.Works.Verb.PUT;

import io.aloha.bench.report.Figure;
import io.aloha.bench.report.Figures;
import io.aloha.bench.report.Result;
import io.aloha.bench.report.Target;
import io.aloha.bench.report.Target.Rival;
import java.util.List;
import java.util.stream.Stream;

/** What ALOHA is meant to reach. */
final class Targets {
  private static final String KEYS = " keys/s";

  private Targets() {}

  static List<Target> all(Settings settings) {
    String few = Figures.of(settings.keys()) + " keys";
    String many = Figures.of(settings.largeKeys()) + " keys";
    String tenKeys = "Ten keys at contention index 0.1";
    Figure hot = rate(TWO_PARTITIONS, "/s", Works.tenKeys(0.1));
    Figure best = rate(TWO_PARTITIONS, "/s", Works.tenKeys(0.1), Works.tenKeysByCall(0.1));
    Figure redisBest = rate(REDIS, "/s", Works.tenKeys(0.1), Works.tenKeysByCall(0.1));
    String checkpoint = LARGE.id(CheckpointCycles.WORK);
    String idle = ALOHA.id(Footprint.IDLE);
    return List.of(
        overRedis("`MSET` of 1,000 keys", Works.multi(PUT, 1000), 2),
        overRedis("`MGET` of 1,000 keys", Works.multi(GET, 1000), 2),
        overRedis("`MSET` of 1,000 keys by `redis-benchmark`", Works.redisBenchmark(PUT, 1000), 2),
        overRedis("`MGET` of 1,000 keys by `redis-benchmark`", Works.redisBenchmark(GET, 1000), 2),
        times(tenKeys, best, "Redis", redisBest, 2),
        times(tenKeys, best, "PostgreSQL", rate(POSTGRES, "/s", Works.tenKeys(0.1)), 30),
        times(
            tenKeys + ", as a block",
            hot,
            "at 0.0001",
            rate(TWO_PARTITIONS, "/s", Works.tenKeys(0.0001)),
            0.9),
        overRedis("Pipelined `SET` by `redis-benchmark`", Works.redisBenchmark(PUT, 1), 1),
        overRedis("Pipelined `GET` by `redis-benchmark`", Works.redisBenchmark(GET, 1), 1),
        new Target(
            "TPC-C NewOrder, all distributed, one replica",
            Figure.of(UNREPLICATED.id(Works.newOrder(false)), "throughputPerCore", "/s per core"),
            null,
            false,
            true,
            12_500),
        latency("One client's median `SET`", Works.oneClient(PUT), 5),
        latency("One client's median `GET`", Works.oneClient(GET), 3),
        new Target(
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
            Figure.of(checkpoint, CheckpointCycles.DURING, KEYS),
            "between them",
            Figure.of(checkpoint, CheckpointCycles.BETWEEN, KEYS),
            0.8),
        atMost("The busiest idle node", Figure.of(idle, "busiestPercent", "% of a core"), 2),
        atMost("Idle nodes' disk writes", Figure.of(idle, "writtenBytes", " bytes"), 0));
  }

  private static Figure rate(Setup setup, String unit, Work... ways) {
    return new Figure(Stream.of(ways).map(setup::id).toList(), Result.THROUGHPUT, unit);
  }

  private static Figure memory(Setup setup) {
    return Figure.of(setup.id(Footprint.MEMORY), "bytesPerKey", " bytes");
  }

  private static Target times(String work, Figure own, String name, Figure other, double least) {
    return new Target(work, own, new Rival(name, other), true, true, least);
  }

  private static Target overRedis(String name, Work work, double least) {
    return times(name, rate(ALOHA, KEYS, work), "Redis", rate(REDIS, KEYS, work), least);
  }

  private static Target large(String name, Works.Verb verb, String few) {
    Figure own = rate(LARGE, KEYS, Works.largeMulti(verb, 1000));
    return times(name, own, "among " + few, rate(ALOHA, KEYS, Works.multi(verb, 1000)), 0.7);
  }

  private static Target latency(String name, Work work, double most) {
    Rival redis = new Rival("Redis", Figure.of(REDIS.id(work), "p50", " ms"));
    return new Target(name, Figure.of(ALOHA.id(work), "p50", " ms"), redis, true, false, most);
  }

  private static Target atMost(String work, Figure own, double most) {
    return new Target(work, own, null, false, false, most);
  }
}
