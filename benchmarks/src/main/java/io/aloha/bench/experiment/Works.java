package io.aloha.bench.experiment;

import io.aloha.bench.load.Client;
import io.aloha.bench.load.Pressure;
import io.aloha.bench.load.RedisBenchmark;
import io.aloha.bench.load.RespGenerator;
import io.aloha.bench.load.SqlClient;
import io.aloha.bench.load.SqlGenerator;
import io.aloha.bench.report.Figures;
import io.aloha.bench.server.PostgresServer;
import io.aloha.bench.tpcc.Schema;
import io.aloha.bench.tpcc.Tpcc;
import io.aloha.bench.workload.Counters;
import io.aloha.bench.workload.MultiKey;
import io.aloha.bench.workload.NumberedKeys;
import io.aloha.bench.workload.Retwis;
import io.aloha.bench.workload.TenKeys;
import java.util.List;
import java.util.function.IntFunction;

/** The workloads, each with the pressure that every server gets for it. */
final class Works {
  private static final int CONNECTIONS = 16;
  private static final int KEYS_IN_FLIGHT = 64_000;
  private static final int DEEPEST = 256;
  private static final String TEN_KEYS = "ten-keys";

  /** More connections only add conflicts, and processes for the same cores. */
  private static final int SQL_CONNECTIONS = 16;

  /** Whether a multi-key work writes or reads. */
  enum Verb {
    PUT("put"),
    GET("get");

    final String word;

    Verb(String word) {
      this.word = word;
    }
  }

  private Works() {}

  static MultiKey keys(Stand stand, int count) {
    return stand.data(
        Figures.of(count) + " keys", MultiKey.class, () -> new MultiKey(stand.resp(), count));
  }

  static Pressure pressure(Stand stand, int size) {
    int depth = Math.max(1, Math.min(DEEPEST, KEYS_IN_FLIGHT / CONNECTIONS / size));
    return stand.settings.pressure(CONNECTIONS, depth);
  }

  static Work multi(Verb verb, int size) {
    return new Work(
        verb.word + "-" + size,
        stand -> multi(stand, stand.settings.keys(), pressure(stand, size), verb, size));
  }

  static Work largeMulti(Verb verb, int size) {
    return new Work(
        verb.word + "-" + size,
        stand -> multi(stand, stand.settings.largeKeys(), pressure(stand, size), verb, size));
  }

  static Work oneClient(Verb verb) {
    return new Work(
        "one-client-" + verb.word,
        stand -> {
          Pressure alone = new Pressure(1, 1, stand.settings.pressure().rate());
          return multi(stand, stand.settings.keys(), alone, verb, 1);
        });
  }

  private static Trial multi(Stand stand, int count, Pressure pressure, Verb verb, int size) {
    MultiKey keys = keys(stand, count);
    IntFunction<Client> clients =
        depth -> verb == Verb.PUT ? keys.putter(size, depth) : keys.getter(size);
    return drive(stand, pressure, size, clients, keys::verify);
  }

  static Work redisBenchmark(Verb verb, int size) {
    return new Work(
        "redis-benchmark-" + verb.word + "-" + size,
        stand -> {
          int count = stand.settings.keys();
          NumberedKeys keys =
              stand.data(
                  "numbered keys", NumberedKeys.class, () -> new NumberedKeys(stand.resp(), count));
          Pressure chosen = size == 1 ? stand.settings.pressure(50, 64) : pressure(stand, size);
          Pressure pressure = new Pressure(chosen.connections(), chosen.depth(), 0);
          List<String> command = verb == Verb.PUT ? keys.put(size) : keys.get(size);
          RedisBenchmark generator = new RedisBenchmark(stand.resp(), pressure, count, command);
          Runnable check = () -> keys.verify(verb == Verb.PUT ? generator.sent() * size : 0);
          return new Runs(stand, pressure, size, generator, check);
        });
  }

  /** A block of commands; for PostgreSQL, one statement. */
  static Work tenKeys(double contention) {
    return new Work(
        "ten-keys-" + Figures.of(contention), TEN_KEYS, stand -> tenKeys(stand, contention, true));
  }

  static Work tenKeysByCall(double contention) {
    return new Work(
        "ten-keys-call-" + Figures.of(contention),
        TEN_KEYS,
        stand -> tenKeys(stand, contention, false));
  }

  private static Trial tenKeys(Stand stand, double contention, boolean asBlock) {
    Counters counters = counters(stand);
    TenKeys work = new TenKeys(counters, contention);
    if (stand.server() instanceof PostgresServer postgres) {
      return driveSql(stand, postgres, work::sqlClient, counters);
    }
    Pressure pressure = stand.settings.pressure(CONNECTIONS, 64);
    return drive(stand, pressure, 0, depth -> work.client(asBlock), counters::verify);
  }

  static Work retwis() {
    return new Work(
        "retwis",
        stand -> {
          Counters counters = counters(stand);
          Retwis work = new Retwis(counters);
          return stand.server() instanceof PostgresServer postgres
              ? driveSql(stand, postgres, work::sqlClient, counters)
              : drive(
                  stand,
                  stand.settings.unpipelined(64),
                  0,
                  depth -> work.client(),
                  counters::verify);
        });
  }

  private static Counters counters(Stand stand) {
    return stand.data(
        "counters", Counters.class, () -> new Counters(stand.server(), stand.settings.keys()));
  }

  static Work newOrder(boolean scaled) {
    return new Work(
        scaled ? "new-order-scaled" : "new-order",
        stand -> {
          Tpcc tpcc = tpcc(stand, scaled);
          return drive(
              stand, stand.settings.pressure(CONNECTIONS, 32), 0, tpcc::newOrders, tpcc::verify);
        });
  }

  static Work payment() {
    return new Work(
        "payment",
        stand -> {
          Tpcc tpcc = tpcc(stand, false);
          Pressure pressure = stand.settings.pressure(CONNECTIONS, 32);
          return drive(stand, pressure, 0, depth -> tpcc.payments(), tpcc::verify);
        });
  }

  private static Tpcc tpcc(Stand stand, boolean scaled) {
    return stand.data(
        scaled ? "scaled TPC-C" : "TPC-C",
        Tpcc.class,
        () -> new Tpcc(stand.resp(), new Schema(scaled, stand.settings.keys())));
  }

  private static Trial drive(
      Stand stand, Pressure pressure, int keys, IntFunction<Client> clients, Runnable check) {
    return new Runs(
        stand, pressure, keys, new RespGenerator(stand.ports(), pressure, clients), check);
  }

  private static Trial driveSql(
      Stand stand, PostgresServer server, SqlClient.Factory clients, Counters counters) {
    Pressure pressure = stand.settings.unpipelined(SQL_CONNECTIONS);
    return new Runs(
        stand, pressure, 0, new SqlGenerator(server, pressure, clients), counters::verify);
  }
}
