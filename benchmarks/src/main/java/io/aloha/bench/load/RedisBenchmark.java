package io.aloha.bench.load;

import io.aloha.bench.process.BenchException;
import io.aloha.bench.server.LoopbackConnections;
import io.aloha.bench.server.RespDatabase;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Redis's own generator. It takes a number of requests and no duration, so each run is sized by the
 * rate of the one before.
 */
public final class RedisBenchmark implements LoadGenerator {
  /** Stands for a random number of 12 digits. */
  public static final String RANDOM = "__rand_int__";

  /** The last columns of its CSV. */
  private static final List<String> COLUMNS =
      List.of("rate", "mean", "min", "p50", "p95", "p99", "max");

  private static final int FIRST_ROUNDS = 4;

  private final RespDatabase server;
  private final LoadIntensity intensity;
  private final int keys;
  private final List<String> command;
  private double rate;
  private long sent;
  private int starts;

  public RedisBenchmark(
      RespDatabase server, LoadIntensity intensity, int keys, List<String> command) {
    this.server = server;
    this.intensity = intensity;
    this.keys = keys;
    this.command = command;
  }

  /** The requests of all runs. */
  public long sent() {
    return sent;
  }

  @Override
  public RunStatistics run(Duration duration) {
    if (rate == 0) {
      send(FIRST_ROUNDS);
    }
    return send(Math.max(1, Math.round(rate * duration.toNanos() / 1e9 / inFlight())));
  }

  private long inFlight() {
    return (long) intensity.connections() * intensity.depth();
  }

  private RunStatistics send(long rounds) {
    long requests = rounds * inFlight();
    List<String> words =
        new ArrayList<>(List.of("redis-benchmark", "--csv", "-h", LoopbackConnections.HOST));
    // Its seed is the time XOR its process id, which often repeats; another range gives other keys.
    int range = keys + starts++;
    words.addAll(List.of("-p", "" + server.ports().get(0), "-n", "" + requests, "-r", "" + range));
    words.addAll(List.of("-c", "" + intensity.connections(), "-P", "" + intensity.depth()));
    server.authority().ifPresent(file -> words.addAll(List.of("--tls", "--cacert", "" + file)));
    words.addAll(command);
    Map<String, Double> figures =
        parse(server.workspace().start("redis-benchmark", words).finish());
    // Its clock counts milliseconds, and a shorter run has an infinite rate.
    rate = Math.min(figures.getOrDefault("rate", 0.0), requests * 1000.0);
    sent += requests;
    figures.keySet().removeAll(List.of("rate", "mean", "min"));
    return new RunStatistics(requests, requests / rate, figures);
  }

  static Map<String, Double> parse(String output) {
    String last = output.strip().lines().reduce("", (earlier, later) -> later);
    List<String> cells = List.of(last.replace("\"", "").split(",", -1));
    Map<String, Double> figures = new LinkedHashMap<>();
    try {
      for (int index = 0; index < COLUMNS.size(); index++) {
        String cell = cells.get(cells.size() - COLUMNS.size() + index);
        figures.put(COLUMNS.get(index), Double.valueOf(cell.replace("inf", "Infinity")));
      }
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      throw new BenchException("redis-benchmark 6.2 or later is needed; this one printed " + last);
    }
    return figures;
  }

  @Override
  public void close() {}
}
