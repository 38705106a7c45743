package io.aloha.bench.experiment;

import io.aloha.bench.process.Workspace;
import io.aloha.bench.report.Results;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;

/** The chosen points, heat by heat. */
public final class Plan {
  private final List<Point> points;
  private final Settings settings;
  private final PrintWriter out;

  /** Takes those points of the experiments whose product and id are wanted. */
  public Plan(
      Catalog catalog,
      List<String> experiments,
      BiPredicate<Product, String> wanted,
      Settings settings,
      PrintWriter out) {
    this.settings = settings;
    this.out = out;
    points =
        catalog.points(experiments).stream()
            .filter(point -> wanted.test(point.setup().product(), point.id()))
            .collect(Collectors.groupingBy(Point::setup, LinkedHashMap::new, Collectors.toList()))
            .values()
            .stream()
            .flatMap(List::stream)
            .toList();
  }

  /** Server by server. */
  public List<String> ids() {
    return points.stream().map(Point::id).toList();
  }

  /** Measures into the results, saves them after each heat, and gives the number that failed. */
  public int run(Results results, Runnable save) {
    long start = System.nanoTime();
    List<Point> left = new ArrayList<>(points);
    int failures = 0;
    try (Stands stands = new Stands(settings, step -> say(step + "... "))) {
      while (!left.isEmpty() && !Workspace.isEnding()) {
        List<Point> heat = nextHeat(left, stands.setups());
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
        failures += new Heat(heat, stands, results, this::say).measure(settings.timing().runs());
        save.run();
        stands.end(setup -> left.stream().noneMatch(point -> point.setup().equals(setup)));
      }
    }
    return failures;
  }

  /** The newest server's work comes first, so that few servers hold memory at once. */
  static List<Point> nextHeat(List<Point> left, List<Setup> started) {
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
