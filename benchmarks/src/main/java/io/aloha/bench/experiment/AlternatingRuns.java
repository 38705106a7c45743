package io.aloha.bench.experiment;

import static java.util.Objects.requireNonNull;

import io.aloha.bench.process.BenchException;
import io.aloha.bench.process.BenchWorkspace;
import io.aloha.bench.report.BenchReport;
import io.aloha.bench.report.BenchResults;
import io.aloha.bench.report.PointResult;
import io.aloha.bench.server.AlohaDatabase;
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
final class AlternatingRuns {
  private static final class PointRuns {
    final MeasurementPoint point;
    final List<Map<String, Double>> runs = new ArrayList<>();
    @Nullable Trial trial;

    PointRuns(MeasurementPoint point) {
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

  private final List<PointRuns> running = new ArrayList<>();
  private final Random random = new Random(1);
  private final ServerPool servers;
  private final BenchResults results;
  private final Consumer<String> out;
  private int failures;

  AlternatingRuns(
      List<MeasurementPoint> points,
      ServerPool servers,
      BenchResults results,
      Consumer<String> out) {
    points.forEach(point -> running.add(new PointRuns(point)));
    this.servers = servers;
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
        inTurn(AlternatingRuns::run);
      }
      inTurn(this::finish);
      out.accept("\n");
    } finally {
      running.forEach(PointRuns::close);
    }
    return failures;
  }

  /**
   * Mixes the points of each server. In a fixed order the same one would always follow the pause,
   * and the same one meet a log rewrite that comes once in a round.
   */
  private void shuffle() {
    List<ServerSetup> servers = running.stream().map(pointRuns -> pointRuns.point.setup()).toList();
    Collections.shuffle(running, random);
    running.sort(Comparator.comparingInt(pointRuns -> servers.indexOf(pointRuns.point.setup())));
  }

  private void prepare(PointRuns pointRuns, ServerUnderTest subject) {
    out.accept("\n    " + pointRuns.point.id() + ": ");
    if (subject.server() instanceof AlohaDatabase aloha) {
      aloha.edit(pointRuns.point.edits());
    }
    pointRuns.trial = pointRuns.point.measurement().prepare().apply(subject);
    pointRuns.trial().warmUp();
  }

  private static void run(PointRuns pointRuns, ServerUnderTest subject) {
    pointRuns.runs.add(pointRuns.trial().run());
    subject.server().requireIntact();
  }

  private void finish(PointRuns pointRuns, ServerUnderTest subject) {
    out.accept("\n    " + pointRuns.point.id() + ": checking... ");
    PointResult result = pointRuns.trial().finish(pointRuns.runs);
    subject.server().requireIntact();
    noteVersion(pointRuns.point.setup(), subject);
    results.succeeded(pointRuns.point.id(), result);
    out.accept("\n    " + BenchReport.summary(result));
    running.remove(pointRuns);
    pointRuns.close();
  }

  private void noteVersion(ServerSetup setup, ServerUnderTest subject) {
    PeerCommit commit = setup.commit();
    if (commit == null) {
      results.versions().put(setup.product().name(), subject.server().version());
    } else {
      results.versions().put("ALOHA@" + commit.name(), "ALOHA at commit " + commit.name());
    }
  }

  private void inTurn(BiConsumer<PointRuns, ServerUnderTest> step) {
    for (PointRuns pointRuns : List.copyOf(running)) {
      try {
        if (running.contains(pointRuns) && !BenchWorkspace.isEnding()) {
          step.accept(pointRuns, servers.turnTo(pointRuns.point.setup()));
        }
      } catch (BenchException | JedisException e) {
        fail(pointRuns.point.setup(), String.valueOf(e.getMessage()));
      }
    }
  }

  /** That server's data is now in doubt, so all its points fail and later ones get a new one. */
  private void fail(ServerSetup setup, String why) {
    if (BenchWorkspace.isEnding()) {
      return;
    }
    for (PointRuns pointRuns : List.copyOf(running)) {
      if (pointRuns.point.setup().equals(setup)) {
        out.accept("\n    " + pointRuns.point.id() + " FAILED: " + why + "\n    ");
        results.failed(pointRuns.point.id(), why);
        failures++;
        running.remove(pointRuns);
        pointRuns.close();
      }
    }
    servers.end(setup::equals);
  }
}
