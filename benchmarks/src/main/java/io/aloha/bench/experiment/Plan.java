package io.aloha.bench.experiment;

import io.aloha.bench.process.BenchException;
import io.aloha.bench.process.Workspace;
import io.aloha.bench.report.Report;
import io.aloha.bench.report.Result;
import io.aloha.bench.report.Results;
import io.aloha.bench.server.AlohaServer;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.exceptions.JedisException;

/** The chosen points, server by server. Only one server runs at a time, and has the machine. */
public final class Plan {
  private final List<List<Point>> bySetup;
  private final Settings settings;
  private final PrintWriter out;
  private final long start = System.nanoTime();
  private int begun;
  private int failures;

  /** Takes those points of the experiments whose product and id are wanted. */
  public Plan(
      Catalog catalog,
      List<String> experiments,
      BiPredicate<Product, String> wanted,
      Settings settings,
      PrintWriter out) {
    this.settings = settings;
    this.out = out;
    bySetup =
        List.copyOf(
            catalog.points(experiments).stream()
                .filter(point -> wanted.test(point.setup().product(), point.id()))
                .collect(
                    Collectors.groupingBy(Point::setup, LinkedHashMap::new, Collectors.toList()))
                .values());
  }

  public List<String> ids() {
    return bySetup.stream().flatMap(List::stream).map(Point::id).toList();
  }

  /** Measures into the results, saves them after each point, and gives the number that failed. */
  public int run(Results results, Runnable save) {
    for (List<Point> points : bySetup) {
      for (int next = 0; next < points.size() && !Workspace.isEnding(); ) {
        next += runOnOneServer(points.subList(next, points.size()), results, save);
      }
    }
    return failures;
  }

  /** Stops at a failure, after which the data is in doubt, and gives the points it has done. */
  private int runOnOneServer(List<Point> points, Results results, Runnable save) {
    Setup setup = points.get(0).setup();
    say("Starting " + setup.name() + "\n");
    Stand started = start(setup, points, results);
    if (started == null) {
      save.run();
      return points.size();
    }
    try (Stand stand = started) {
      int done = 0;
      boolean sound = true;
      while (sound && done < points.size()) {
        sound = measure(points.get(done++), stand, results);
        save.run();
      }
      return done;
    }
  }

  private @Nullable Stand start(Setup setup, List<Point> points, Results results) {
    try {
      Stand stand = new Stand(setup, settings, step -> say(step + "... "));
      say("    process ids: " + stand.server.processes() + "\n");
      return stand;
    } catch (BenchException | JedisException e) {
      begun += points.size();
      fail(points, e, results);
      return null;
    }
  }

  private boolean measure(Point point, Stand stand, Results results) {
    long seconds = (System.nanoTime() - start) / 1_000_000_000;
    say(
        String.format(
            Locale.ROOT,
            "[%d/%d, %d:%02d] %s: ",
            ++begun,
            ids().size(),
            seconds / 60,
            seconds % 60,
            point.id()));
    try {
      if (stand.server instanceof AlohaServer aloha) {
        aloha.edit(point.edits());
      }
      Result result = point.work().measure().apply(stand);
      stand.server.requireIntact();
      results.versions().put(point.setup().product().name(), stand.server.version());
      results.succeeded(point.id(), result);
      say("\n    " + Report.summary(result) + "\n");
      return true;
    } catch (BenchException | JedisException e) {
      say("\n");
      fail(List.of(point), e, results);
      return false;
    }
  }

  private void fail(List<Point> points, RuntimeException cause, Results results) {
    if (!Workspace.isEnding()) {
      String why = String.valueOf(cause.getMessage());
      say("    FAILED: " + why + "\n");
      points.forEach(point -> results.failed(point.id(), why));
      failures += points.size();
    }
  }

  private void say(String text) {
    out.print(text);
    out.flush();
  }
}
