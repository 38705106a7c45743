package io.aloha.bench.experiment;

import io.aloha.bench.process.BenchWorkspace;
import io.aloha.bench.report.BenchResults;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;

/** The chosen points, heat by heat. */
public final class MeasurementPlan {
  private final List<MeasurementPoint> points;
  private final BenchSettings settings;
  private final PrintWriter out;

  /** Takes those points of the experiments whose product and id are wanted. */
  public MeasurementPlan(
      ExperimentCatalog catalog,
      List<String> experiments,
      BiPredicate<Product, String> wanted,
      BenchSettings settings,
      PrintWriter out) {
    this.settings = settings;
    this.out = out;
    points =
        catalog.points(experiments).stream()
            .filter(point -> wanted.test(point.setup().product(), point.id()))
            .collect(
                Collectors.groupingBy(
                    MeasurementPoint::setup, LinkedHashMap::new, Collectors.toList()))
            .values()
            .stream()
            .flatMap(List::stream)
            .toList();
  }

  /** Server by server. */
  public List<String> ids() {
    return points.stream().map(MeasurementPoint::id).toList();
  }

  /** Measures into the results, saves them after each heat, and gives the number that failed. */
  public int run(BenchResults results, Runnable save) {
    long start = System.nanoTime();
    List<MeasurementPoint> left = new ArrayList<>(points);
    int failures = 0;
    try (ServerPool servers = new ServerPool(settings, step -> say(step + "... "))) {
      while (!left.isEmpty() && !BenchWorkspace.isEnding()) {
        List<MeasurementPoint> heat = nextHeat(left, servers.setups());
        long seconds = (System.nanoTime() - start) / 1_000_000_000;
        say(
            String.format(
                Locale.ROOT,
                "[%d of %d points done, %d:%02d] %s: ",
                points.size() - left.size(),
                points.size(),
                seconds / 60,
                seconds % 60,
                heat.get(0).heat()));
        left.removeAll(heat);
        failures +=
            new AlternatingRuns(heat, servers, results, this::say)
                .measure(settings.timing().runs());
        save.run();
        servers.end(setup -> left.stream().noneMatch(point -> point.setup().equals(setup)));
      }
    }
    return failures;
  }

  /** The newest server's work comes first, so that few servers hold memory at once. */
  static List<MeasurementPoint> nextHeat(List<MeasurementPoint> left, List<ServerSetup> started) {
    String heat =
        left.stream()
            .filter(
                point -> started.isEmpty() || point.setup().equals(started.get(started.size() - 1)))
            .findFirst()
            .orElseThrow()
            .heat();
    return left.stream().filter(point -> point.heat().equals(heat)).toList();
  }

  private void say(String text) {
    out.print(text);
    out.flush();
  }
}
