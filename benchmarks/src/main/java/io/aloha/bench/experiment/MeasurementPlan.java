package io.aloha.bench.experiment;

import io.aloha.bench.process.BenchWorkspace;
import io.aloha.bench.report.BenchResults;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The chosen points, which are measured one group after another. */
public final class MeasurementPlan {
  private final List<MeasurementPoint> points;
  private final BenchSettings settings;
  private final PrintWriter out;

  /**
   * Takes those points of the experiments whose product and id are wanted, and that are not done.
   * With a peer commit each of ALOHA's points has a twin, and the two are left out only if both are
   * done, as a ratio needs alternating runs.
   */
  public MeasurementPlan(
      ExperimentCatalog catalog,
      List<String> experiments,
      BiPredicate<Product, String> wanted,
      Predicate<String> done,
      BenchSettings settings,
      PrintWriter out) {
    this.settings = settings;
    this.out = out;
    points =
        catalog.points(experiments).stream()
            .filter(point -> wanted.test(point.setup().product(), point.id()))
            .map(point -> withTwin(point, settings.cluster().peer()))
            .filter(twins -> !twins.stream().map(MeasurementPoint::id).allMatch(done))
            .flatMap(List::stream)
            .collect(
                Collectors.groupingBy(
                    MeasurementPoint::setup, LinkedHashMap::new, Collectors.toList()))
            .values()
            .stream()
            .flatMap(List::stream)
            .toList();
  }

  private static List<MeasurementPoint> withTwin(
      MeasurementPoint point, @Nullable PeerCommit peer) {
    return peer == null || point.setup().product() != Product.ALOHA
        ? List.of(point)
        : List.of(point, point.onCommit(peer));
  }

  List<MeasurementPoint> points() {
    return points;
  }

  /** The points' ids, server by server. */
  public List<String> ids() {
    return points.stream().map(MeasurementPoint::id).toList();
  }

  /** Measures into the results, saves them after each group, and gives the number that failed. */
  public int run(BenchResults results, Runnable save) {
    // A commit that cannot be built should stop the plan before anything has been measured.
    points.stream()
        .map(point -> point.setup().commit())
        .filter(Objects::nonNull)
        .findAny()
        .ifPresent(PeerCommit::serverJar);
    long start = System.nanoTime();
    List<MeasurementPoint> left = new ArrayList<>(points);
    int failures = 0;
    try (ServerPool servers = new ServerPool(settings, step -> say(step + "... "))) {
      while (!left.isEmpty() && !BenchWorkspace.isEnding()) {
        List<MeasurementPoint> group = nextGroup(left, servers.setups());
        long seconds = (System.nanoTime() - start) / 1_000_000_000;
        say(
            String.format(
                Locale.ROOT,
                "[%d of %d points done, %d:%02d] %s: ",
                points.size() - left.size(),
                points.size(),
                seconds / 60,
                seconds % 60,
                group.get(0).group()));
        left.removeAll(group);
        failures +=
            new AlternatingRuns(group, servers, results, this::say)
                .measure(settings.timing().runs());
        save.run();
        servers.end(setup -> left.stream().noneMatch(point -> point.setup().equals(setup)));
      }
    }
    return failures;
  }

  /** The newest server's points come first, so that few servers hold memory at once. */
  static List<MeasurementPoint> nextGroup(List<MeasurementPoint> left, List<ServerSetup> started) {
    String group =
        left.stream()
            .filter(
                point -> started.isEmpty() || point.setup().equals(started.get(started.size() - 1)))
            .findFirst()
            .orElseThrow()
            .group();
    return left.stream().filter(point -> point.group().equals(group)).toList();
  }

  private void say(String text) {
    out.print(text);
    out.flush();
  }
}
