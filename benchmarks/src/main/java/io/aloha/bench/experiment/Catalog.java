package io.aloha.bench.experiment;

import static io.aloha.bench.experiment.Setup.ALOHA;
import static io.aloha.bench.experiment.Setup.DISK;
import static io.aloha.bench.experiment.Setup.LARGE;
import static io.aloha.bench.experiment.Setup.LARGE_REDIS;
import static io.aloha.bench.experiment.Setup.PEER_TLS;
import static io.aloha.bench.experiment.Setup.POSTGRES;
import static io.aloha.bench.experiment.Setup.REDIS;
import static io.aloha.bench.experiment.Setup.TLS;
import static io.aloha.bench.experiment.Setup.TMPFS;
import static io.aloha.bench.experiment.Setup.TWO_PARTITIONS;
import static io.aloha.bench.experiment.Setup.UNREPLICATED;
import static io.aloha.bench.experiment.Works.Verb.GET;
import static io.aloha.bench.experiment.Works.Verb.PUT;

import io.aloha.bench.report.Chart;
import io.aloha.bench.report.Comparison;
import io.aloha.bench.report.Figures;
import io.aloha.bench.report.Panel;
import io.aloha.bench.report.Panel.Series;
import io.aloha.bench.report.Report;
import io.aloha.bench.report.Result;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** The experiments by name, with their points, and how each is presented. */
public final class Catalog {
  private static final Work PUT_1000 = Works.multi(PUT, 1000);
  private static final Work GET_1000 = Works.multi(GET, 1000);
  private static final Work HOT = Works.tenKeys(0.1);
  private static final Work NEW_ORDER = Works.newOrder(false);
  private static final List<Work> BY_REDIS_BENCHMARK =
      List.of(
          Works.redisBenchmark(PUT, 1000),
          Works.redisBenchmark(GET, 1000),
          Works.redisBenchmark(PUT, 1),
          Works.redisBenchmark(GET, 1));

  private final Map<String, List<Point>> experiments = new LinkedHashMap<>();
  private final List<Chart> charts = new ArrayList<>();
  private final List<Comparison> comparisons = new ArrayList<>();

  public Catalog() {
    targets();
    group("targets", List.copyOf(experiments.keySet()));
    add("tpcc", List.of(UNREPLICATED), NEW_ORDER, Works.payment(), Works.newOrder(true));
    add("retwis", List.of(ALOHA, REDIS, POSTGRES), Works.retwis());
    cores();
    tls();
    size();
    contention();
    epoch();
    durability();
    group("charts", charts.stream().map(Chart::name).toList());
    group("all", List.copyOf(experiments.keySet()));
  }

  public Set<String> names() {
    return experiments.keySet();
  }

  public Report report(Settings settings) {
    return new Report(Targets.all(settings), charts, comparisons);
  }

  /** The points of these experiments, each once. */
  List<Point> points(List<String> names) {
    Map<String, Point> points = new LinkedHashMap<>();
    experiments.forEach(
        (name, own) -> {
          if (names.contains(name)) {
            own.forEach(point -> points.putIfAbsent(point.id(), point));
          }
        });
    return List.copyOf(points.values());
  }

  private void targets() {
    List<Setup> both = List.of(ALOHA, REDIS);
    add("idle", List.of(ALOHA), Footprint.IDLE);
    add("multi", both, PUT_1000, GET_1000);
    add("redis-benchmark", both, BY_REDIS_BENCHMARK.toArray(Work[]::new));
    add("latency", both, Works.oneClient(PUT), Works.oneClient(GET));
    add("ten-keys", List.of(TWO_PARTITIONS, REDIS, POSTGRES), HOT);
    add("ten-keys", List.of(TWO_PARTITIONS), Works.tenKeys(0.0001));
    add("ten-keys", List.of(TWO_PARTITIONS, REDIS), Works.tenKeysByCall(0.1));
    add("new-order", List.of(UNREPLICATED), NEW_ORDER);
    add("memory", List.of(LARGE, LARGE_REDIS), Footprint.MEMORY);
    add("large", List.of(LARGE), Works.largeMulti(GET, 1000), Works.largeMulti(PUT, 1000));
    add("large", List.of(ALOHA), PUT_1000, GET_1000);
    add("checkpoint", List.of(LARGE), CheckpointCycles.WORK);
  }

  private void cores() {
    List<Comparison.Row> rows = new ArrayList<>();
    for (Point point :
        List.of(
            ALOHA.point(PUT_1000),
            ALOHA.point(GET_1000),
            TWO_PARTITIONS.point(HOT),
            UNREPLICATED.point(NEW_ORDER),
            REDIS.point(PUT_1000),
            REDIS.point(HOT))) {
      Point pinned = point.setup().point(Pinned.of(point.work()));
      add("cores", Stream.of(point, pinned));
      rows.add(new Comparison.Row("`" + point.id() + "`", List.of(pinned.id(), point.id())));
    }
    comparisons.add(
        new Comparison("One core against all, per second", List.of("One core", "All cores"), rows));
  }

  private void tls() {
    List<Comparison.Row> rows = new ArrayList<>();
    for (Work work : BY_REDIS_BENCHMARK) {
      List<String> ids = add("tls", List.of(ALOHA, PEER_TLS, TLS), work);
      rows.add(new Comparison.Row("`" + work.name() + "`", ids));
    }
    List<String> columns = List.of("Without", "Between nodes", "Also to clients");
    comparisons.add(new Comparison("TLS, in keys per second", columns, rows));
  }

  private void size() {
    List<Integer> sizes = List.of(1, 10, 100, 1000, 4000);
    Function<Works.Verb, List<Series>> lines =
        verb -> {
          Work[] works = sizes.stream().map(size -> Works.multi(verb, size)).toArray(Work[]::new);
          return List.of(
              new Series("ALOHA", add("size", List.of(ALOHA), works)),
              new Series("Redis", add("size", List.of(REDIS), works)));
        };
    charts.add(
        new Chart(
            "size",
            "Transaction size",
            "Keys in a transaction",
            sizes.stream().map(Figures::of).toList(),
            new Panel("Keys written per second", Result.THROUGHPUT, false, lines.apply(PUT)),
            new Panel("Keys read per second", Result.THROUGHPUT, false, lines.apply(GET))));
  }

  private void contention() {
    List<Double> indexes = List.of(0.0001, 0.001, 0.01, 0.1);
    Work[] works = indexes.stream().map(Works::tenKeys).toArray(Work[]::new);
    List<Series> lines =
        List.of(
            new Series("ALOHA", add("contention", List.of(TWO_PARTITIONS), works)),
            new Series("Redis", add("contention", List.of(REDIS), works)),
            new Series("PostgreSQL", add("contention", List.of(POSTGRES), works)));
    charts.add(
        new Chart(
            "contention",
            "Ten-key transactions under contention",
            "Contention index",
            indexes.stream().map(Figures::of).toList(),
            new Panel("Transactions per second (logarithmic)", Result.THROUGHPUT, true, lines),
            new Panel("99th percentile of latency, ms (logarithmic)", "p99", true, lines)));
  }

  private void epoch() {
    List<String> steps = List.of("Adaptive", "1ms", "5ms", "10ms", "20ms", "50ms");
    List<String> ids = add("epoch", steps.stream().map(Catalog::epochOf));
    List<Series> line = List.of(new Series("ALOHA", ids));
    charts.add(
        new Chart(
            "epoch",
            "Epoch duration, with MSET of 1,000 keys",
            "Epoch",
            steps,
            new Panel("Keys written per second", Result.THROUGHPUT, false, line),
            new Panel("Median latency, ms", "p50", false, line)));
  }

  private static Point epochOf(String duration) {
    return duration.equals("Adaptive")
        ? ALOHA.point(PUT_1000)
        : ALOHA.point(
            PUT_1000, duration, Map.of("epoch.mode", "Fixed", "epoch.duration", duration));
  }

  /** The clusters shrink, so that every replica is warm. */
  private void durability() {
    List<String> steps = List.of("3", "2", "1");
    Work alone = Works.oneClient(PUT);
    for (Setup setup : List.of(DISK, TMPFS)) {
      for (String count : steps) {
        add("durability", Stream.of(copies(setup, PUT_1000, count), copies(setup, alone, count)));
      }
    }
    Function<Work, List<Series>> lines =
        work ->
            Stream.of(DISK, TMPFS)
                .map(
                    setup ->
                        new Series(
                            setup.onTmpfs() ? "Log on tmpfs" : "Log on disk",
                            steps.stream().map(count -> copies(setup, work, count).id()).toList()))
                .toList();
    charts.add(
        new Chart(
            "durability",
            "The cost of the log and of replication",
            "Replicas",
            steps,
            new Panel(
                "Keys written per second by MSET of 1,000",
                Result.THROUGHPUT,
                false,
                lines.apply(PUT_1000)),
            new Panel("One client's median SET, ms", "p50", false, lines.apply(alone))));
  }

  private static Point copies(Setup setup, Work work, String count) {
    return setup.point(work, count + "r", Map.of(Setup.REPLICAS, count));
  }

  /** Adds each work on each setup, and gives the points' ids. */
  private List<String> add(String name, List<Setup> setups, Work... works) {
    return add(name, setups.stream().flatMap(setup -> Stream.of(works).map(setup::point)));
  }

  private List<String> add(String name, Stream<Point> points) {
    List<Point> added = points.toList();
    experiments.computeIfAbsent(name, first -> new ArrayList<>()).addAll(added);
    return added.stream().map(Point::id).toList();
  }

  private void group(String name, List<String> members) {
    experiments.put(name, points(members));
  }
}
