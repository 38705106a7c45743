package io.aloha.bench.experiment;

import static java.util.Objects.requireNonNull;

import io.aloha.bench.process.BenchException;
import io.aloha.bench.process.Workspace;
import io.aloha.bench.report.Report;
import io.aloha.bench.report.Result;
import io.aloha.bench.report.Results;
import io.aloha.bench.server.AlohaServer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.exceptions.JedisException;

/**
 * Points that are compared. They take turns, a run at a time, so that a machine whose speed drifts
 * treats them alike.
 */
final class Heat {
  private static final class Entrant {
    final Point point;
    final List<Map<String, Double>> runs = new ArrayList<>();
    @Nullable Trial trial;

    Entrant(Point point) {
      this.point = point;
    }

    Trial trial() {
      return requireNonNull(trial);
    }

    void close() {
      if (trial != null) {
        trial.close();
      }
    }
  }

  private final List<Entrant> running = new ArrayList<>();
  private final Random random = new Random(1);
  private final Stands stands;
  private final Results results;
  private final Consumer<String> out;
  private int failures;

  Heat(List<Point> points, Stands stands, Results results, Consumer<String> out) {
    points.forEach(point -> running.add(new Entrant(point)));
    this.stands = stands;
    this.results = results;
    this.out = out;
  }

  /** Measures into the results, and gives the number of points that failed. */
  int measure(int runs) {
    try {
      inTurn(this::prepare);
      for (int run = 1; run <= runs && !running.isEmpty(); run++) {
        out.accept((run == 1 ? "\n    run " : "run ") + run + "... ");
        shuffle();
        inTurn(Heat::run);
      }
      inTurn(this::finish);
      out.accept("\n");
    } finally {
      running.forEach(Entrant::close);
    }
    return failures;
  }

  /**
   * Mixes the points of each server. In a fixed order the same one would always follow the pause,
   * and the same one meet a log rewrite that comes once in a round.
   */
  private void shuffle() {
    List<Setup> servers = running.stream().map(entrant -> entrant.point.setup()).toList();
    Collections.shuffle(running, random);
    running.sort(Comparator.comparingInt(entrant -> servers.indexOf(entrant.point.setup())));
  }

  private void prepare(Entrant entrant, Stand stand) {
    out.accept("\n    " + entrant.point.id() + ": ");
    if (stand.server() instanceof AlohaServer aloha) {
      aloha.edit(entrant.point.edits());
    }
    entrant.trial = entrant.point.work().prepare().apply(stand);
    entrant.trial().warmUp();
  }

  private static void run(Entrant entrant, Stand stand) {
    entrant.runs.add(entrant.trial().run());
    stand.server().requireIntact();
  }

  private void finish(Entrant entrant, Stand stand) {
    out.accept("\n    " + entrant.point.id() + ": checking... ");
    Result result = entrant.trial().finish(entrant.runs);
    stand.server().requireIntact();
    results.versions().put(entrant.point.setup().product().name(), stand.server().version());
    results.succeeded(entrant.point.id(), result);
    out.accept("\n    " + Report.summary(result));
    running.remove(entrant);
    entrant.close();
  }

  private void inTurn(BiConsumer<Entrant, Stand> step) {
    for (Entrant entrant : List.copyOf(running)) {
      try {
        if (running.contains(entrant) && !Workspace.isEnding()) {
          step.accept(entrant, stands.turnTo(entrant.point.setup()));
        }
      } catch (BenchException | JedisException e) {
        fail(entrant.point.setup(), String.valueOf(e.getMessage()));
      }
    }
  }

  /** That server's data is now in doubt, so all its points fail and later ones get a new one. */
  private void fail(Setup setup, String why) {
    if (Workspace.isEnding()) {
      return;
    }
    for (Entrant entrant : List.copyOf(running)) {
      if (entrant.point.setup().equals(setup)) {
        out.accept("\n    " + entrant.point.id() + " FAILED: " + why + "\n    ");
        results.failed(entrant.point.id(), why);
        failures++;
        running.remove(entrant);
        entrant.close();
      }
    }
    stands.end(setup::equals);
  }
}
