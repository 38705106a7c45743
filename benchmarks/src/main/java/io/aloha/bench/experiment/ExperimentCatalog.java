package io.aloha.bench.experiment;

import static io.aloha.bench.experiment.Measurements.Verb.GET;
import static io.aloha.bench.experiment.Measurements.Verb.PUT;
import static io.aloha.bench.experiment.ServerSetup.ALOHA;
import static io.aloha.bench.experiment.ServerSetup.DISK;
import static io.aloha.bench.experiment.ServerSetup.LARGE;
import static io.aloha.bench.experiment.ServerSetup.LARGE_REDIS;
import static io.aloha.bench.experiment.ServerSetup.PEER_TLS;
import static io.aloha.bench.experiment.ServerSetup.POSTGRES;
import static io.aloha.bench.experiment.ServerSetup.REDIS;
import static io.aloha.bench.experiment.ServerSetup.TLS;
import static io.aloha.bench.experiment.ServerSetup.TMPFS;
import static io.aloha.bench.experiment.ServerSetup.TWO_PARTITIONS;
import static io.aloha.bench.experiment.ServerSetup.UNREPLICATED;

import io.aloha.bench.report.BenchReport;
import io.aloha.bench.report.ChartPanel;
import io.aloha.bench.report.ChartPanel.Series;
import io.aloha.bench.report.ComparisonTable;
import io.aloha.bench.report.NumberFormatting;
import io.aloha.bench.report.PointResult;
import io.aloha.bench.report.SvgChart;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** The experiments by name, with their points, and how each is presented. */
public final class ExperimentCatalog {
  private static final Measurement PUT_1000 = Measurements.multi(PUT, 1000);
  private static final Measurement GET_1000 = Measurements.multi(GET, 1000);
  private static final Measurement HOT = Measurements.tenKeys(0.1);
  private static final Measurement NEW_ORDER = Measurements.newOrder(false);
  private static final List<Measurement> BY_REDIS_BENCHMARK =
      List.of(
          Measurements.redisBenchmark(PUT, 1000),
          Measurements.redisBenchmark(GET, 1000),
          Measurements.redisBenchmark(PUT, 1),
          Measurements.redisBenchmark(GET, 1));

  private final Map<String, List<MeasurementPoint>> experiments = new LinkedHashMap<>();
  private final List<SvgChart> charts = new ArrayList<>();
  private final List<ComparisonTable> comparisons = new ArrayList<>();

  public ExperimentCatalog() {
    targets();
    group("targets", List.copyOf(experiments.keySet()));
    add(
        "tpcc",
        List.of(UNREPLICATED),
        NEW_ORDER,
        Measurements.payment(),
        Measurements.newOrder(true));
    add("retwis", List.of(ALOHA, REDIS, POSTGRES), Measurements.retwis());
    cores();
    tls();
    size();
    contention();
    epoch();
    durability();
    group("charts", charts.stream().map(SvgChart::name).toList());
    group("all", List.copyOf(experiments.keySet()));
  }

  public Set<String> names() {
    return experiments.keySet();
  }

  public BenchReport report(BenchSettings settings) {
    PeerCommit peer = settings.cluster().peer();
    return new BenchReport(
        PerformanceTargets.all(settings),
        charts,
        comparisons,
        peer == null ? null : peer.comparison());
  }

  /** The points of these experiments, each once. */
  List<MeasurementPoint> points(List<String> names) {
    Map<String, MeasurementPoint> points = new LinkedHashMap<>();
    experiments.forEach(
        (name, own) -> {
          if (names.contains(name)) {
            own.forEach(point -> points.putIfAbsent(point.id(), point));
          }
        });
    return List.copyOf(points.values());
  }

  private void targets() {
    List<ServerSetup> both = List.of(ALOHA, REDIS);
    add("idle", List.of(ALOHA), FootprintMeasurements.IDLE);
    add("multi", both, PUT_1000, GET_1000);
    add("redis-benchmark", both, BY_REDIS_BENCHMARK.toArray(Measurement[]::new));
    add("latency", both, Measurements.oneClient(PUT), Measurements.oneClient(GET));
    add("ten-keys", List.of(TWO_PARTITIONS, REDIS, POSTGRES), HOT);
    add("ten-keys", List.of(TWO_PARTITIONS), Measurements.tenKeys(0.0001));
    add("ten-keys", List.of(TWO_PARTITIONS, REDIS), Measurements.tenKeysByCall(0.1));
    add("new-order", List.of(UNREPLICATED), NEW_ORDER);
    add("memory", List.of(LARGE, LARGE_REDIS), FootprintMeasurements.MEMORY);
    add(
        "large",
        List.of(LARGE),
        Measurements.largeMulti(GET, 1000),
        Measurements.largeMulti(PUT, 1000));
    add("large", List.of(ALOHA), PUT_1000, GET_1000);
    add("checkpoint", List.of(LARGE), CheckpointCycles.MEASUREMENT);
  }

  private void cores() {
    List<ComparisonTable.Row> rows = new ArrayList<>();
    for (MeasurementPoint point :
        List.of(
            ALOHA.point(PUT_1000),
            ALOHA.point(GET_1000),
            TWO_PARTITIONS.point(HOT),
            UNREPLICATED.point(NEW_ORDER),
            REDIS.point(PUT_1000),
            REDIS.point(HOT))) {
      MeasurementPoint pinned = point.setup().point(SingleCoreMeasurement.of(point.measurement()));
      add("cores", Stream.of(point, pinned));
      rows.add(new ComparisonTable.Row("`" + point.id() + "`", List.of(pinned.id(), point.id())));
    }
    comparisons.add(
        new ComparisonTable(
            "One core against all, per second", List.of("One core", "All cores"), rows));
  }

  private void tls() {
    List<ComparisonTable.Row> rows = new ArrayList<>();
    for (Measurement measurement : BY_REDIS_BENCHMARK) {
      List<String> ids = add("tls", List.of(ALOHA, PEER_TLS, TLS), measurement);
      rows.add(new ComparisonTable.Row("`" + measurement.name() + "`", ids));
    }
    List<String> columns = List.of("Without", "Between nodes", "Also to clients");
    comparisons.add(new ComparisonTable("TLS, in keys per second", columns, rows));
  }

  private void size() {
    List<Integer> sizes = List.of(1, 10, 100, 1000, 4000);
    Function<Measurements.Verb, List<Series>> lines =
        verb -> {
          Measurement[] measurements =
              sizes.stream()
                  .map(size -> Measurements.multi(verb, size))
                  .toArray(Measurement[]::new);
          return List.of(
              new Series("ALOHA", add("size", List.of(ALOHA), measurements)),
              new Series("Redis", add("size", List.of(REDIS), measurements)));
        };
    charts.add(
        new SvgChart(
            "size",
            "Transaction size",
            "Keys in a transaction",
            sizes.stream().map(NumberFormatting::of).toList(),
            new ChartPanel(
                "Keys written per second", PointResult.THROUGHPUT, false, lines.apply(PUT)),
            new ChartPanel(
                "Keys read per second", PointResult.THROUGHPUT, false, lines.apply(GET))));
  }

  private void contention() {
    List<Double> indexes = List.of(0.0001, 0.001, 0.01, 0.1);
    Measurement[] measurements =
        indexes.stream().map(Measurements::tenKeys).toArray(Measurement[]::new);
    List<Series> lines =
        List.of(
            new Series("ALOHA", add("contention", List.of(TWO_PARTITIONS), measurements)),
            new Series("Redis", add("contention", List.of(REDIS), measurements)),
            new Series("PostgreSQL", add("contention", List.of(POSTGRES), measurements)));
    charts.add(
        new SvgChart(
            "contention",
            "Ten-key transactions under contention",
            "Contention index",
            indexes.stream().map(NumberFormatting::of).toList(),
            new ChartPanel(
                "Transactions per second (logarithmic)", PointResult.THROUGHPUT, true, lines),
            new ChartPanel("99th percentile of latency, ms (logarithmic)", "p99", true, lines)));
  }

  private void epoch() {
    List<String> steps = List.of("Adaptive", "1ms", "5ms", "10ms", "20ms", "50ms");
    List<String> ids = add("epoch", steps.stream().map(ExperimentCatalog::epochOf));
    List<Series> line = List.of(new Series("ALOHA", ids));
    charts.add(
        new SvgChart(
            "epoch",
            "Epoch duration, with MSET of 1,000 keys",
            "Epoch",
            steps,
            new ChartPanel("Keys written per second", PointResult.THROUGHPUT, false, line),
            new ChartPanel("Median latency, ms", "p50", false, line)));
  }

  private static MeasurementPoint epochOf(String duration) {
    return duration.equals("Adaptive")
        ? ALOHA.point(PUT_1000)
        : ALOHA.point(
            PUT_1000, duration, Map.of("epoch.mode", "Fixed", "epoch.duration", duration));
  }

  /** The clusters shrink, so that every replica is warm. */
  private void durability() {
    List<String> steps = List.of("3", "2", "1");
    Measurement alone = Measurements.oneClient(PUT);
    for (ServerSetup setup : List.of(DISK, TMPFS)) {
      for (String count : steps) {
        add("durability", Stream.of(copies(setup, PUT_1000, count), copies(setup, alone, count)));
      }
    }
    Function<Measurement, List<Series>> lines =
        measurement ->
            Stream.of(DISK, TMPFS)
                .map(
                    setup ->
                        new Series(
                            setup.onTmpfs() ? "Log on tmpfs" : "Log on disk",
                            steps.stream()
                                .map(count -> copies(setup, measurement, count).id())
                                .toList()))
                .toList();
    charts.add(
        new SvgChart(
            "durability",
            "The cost of the log and of replication",
            "Replicas",
            steps,
            new ChartPanel(
                "Keys written per second by MSET of 1,000",
                PointResult.THROUGHPUT,
                false,
                lines.apply(PUT_1000)),
            new ChartPanel("One client's median SET, ms", "p50", false, lines.apply(alone))));
  }

  private static MeasurementPoint copies(ServerSetup setup, Measurement measurement, String count) {
    return setup.point(measurement, count + "r", Map.of(ServerSetup.REPLICAS, count));
  }

  /** Adds each measurement on each setup, and gives the points' ids. */
  private List<String> add(String name, List<ServerSetup> setups, Measurement... measurements) {
    return add(name, setups.stream().flatMap(setup -> Stream.of(measurements).map(setup::point)));
  }

  private List<String> add(String name, Stream<MeasurementPoint> points) {
    List<MeasurementPoint> added = points.toList();
    experiments.computeIfAbsent(name, first -> new ArrayList<>()).addAll(added);
    return added.stream().map(MeasurementPoint::id).toList();
  }

  private void group(String name, List<String> members) {
    experiments.put(name, points(members));
  }
}
