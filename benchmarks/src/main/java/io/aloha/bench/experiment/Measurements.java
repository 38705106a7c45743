package io.aloha.bench.experiment;

import io.aloha.bench.load.LoadIntensity;
import io.aloha.bench.load.RedisBenchmark;
import io.aloha.bench.load.RespGenerator;
import io.aloha.bench.load.RespLoadClient;
import io.aloha.bench.load.SqlGenerator;
import io.aloha.bench.load.SqlLoadClient;
import io.aloha.bench.report.NumberFormatting;
import io.aloha.bench.server.PostgresDatabase;
import io.aloha.bench.tpcc.TpccDataSet;
import io.aloha.bench.tpcc.TpccSchema;
import io.aloha.bench.workload.CounterDataSet;
import io.aloha.bench.workload.MultiKeyWorkload;
import io.aloha.bench.workload.NumberedKeys;
import io.aloha.bench.workload.RetwisWorkload;
import io.aloha.bench.workload.TenKeysWorkload;
import java.util.List;
import java.util.function.IntFunction;

/** The workloads, each with the intensity of load that every server gets for it. */
final class Measurements {
  private static final int CONNECTIONS = 16;
  private static final int KEYS_IN_FLIGHT = 64_000;
  private static final int DEEPEST = 256;
  private static final String TEN_KEYS = "ten-keys";

  /** More connections only add conflicts, and processes for the same cores. */
  private static final int SQL_CONNECTIONS = 16;

  /** Whether a multi-key measurement writes or reads. */
  enum Verb {
    PUT("put"),
    GET("get");

    final String word;

    Verb(String word) {
      this.word = word;
    }
  }

  private Measurements() {}

  static MultiKeyWorkload keys(ServerUnderTest subject, int count) {
    return subject.data(
        NumberFormatting.of(count) + " keys",
        MultiKeyWorkload.class,
        () -> new MultiKeyWorkload(subject.resp(), count));
  }

  static LoadIntensity intensity(ServerUnderTest subject, int size) {
    int depth = Math.max(1, Math.min(DEEPEST, KEYS_IN_FLIGHT / CONNECTIONS / size));
    return subject.settings.intensity(CONNECTIONS, depth);
  }

  static Measurement multi(Verb verb, int size) {
    return new Measurement(
        verb.word + "-" + size,
        subject -> multi(subject, subject.settings.keys(), intensity(subject, size), verb, size));
  }

  static Measurement largeMulti(Verb verb, int size) {
    return new Measurement(
        verb.word + "-" + size,
        subject ->
            multi(subject, subject.settings.largeKeys(), intensity(subject, size), verb, size));
  }

  static Measurement oneClient(Verb verb) {
    return new Measurement(
        "one-client-" + verb.word,
        subject -> {
          LoadIntensity alone = new LoadIntensity(1, 1, subject.settings.intensity().rate());
          return multi(subject, subject.settings.keys(), alone, verb, 1);
        });
  }

  private static Trial multi(
      ServerUnderTest subject, int count, LoadIntensity intensity, Verb verb, int size) {
    MultiKeyWorkload keys = keys(subject, count);
    IntFunction<RespLoadClient> clients =
        depth -> verb == Verb.PUT ? keys.putter(size, depth) : keys.getter(size);
    return drive(subject, intensity, size, clients, keys::verify);
  }

  static Measurement redisBenchmark(Verb verb, int size) {
    return new Measurement(
        "redis-benchmark-" + verb.word + "-" + size,
        subject -> {
          int count = subject.settings.keys();
          NumberedKeys keys =
              subject.data(
                  "numbered keys",
                  NumberedKeys.class,
                  () -> new NumberedKeys(subject.resp(), count));
          LoadIntensity chosen =
              size == 1 ? subject.settings.intensity(50, 64) : intensity(subject, size);
          LoadIntensity intensity = new LoadIntensity(chosen.connections(), chosen.depth(), 0);
          List<String> command = verb == Verb.PUT ? keys.put(size) : keys.get(size);
          RedisBenchmark generator = new RedisBenchmark(subject.resp(), intensity, count, command);
          Runnable check = () -> keys.verify(verb == Verb.PUT ? generator.sent() * size : 0);
          return new LoadTrial(subject, intensity, size, generator, check);
        });
  }

  /** A block of commands; for PostgreSQL, one statement. */
  static Measurement tenKeys(double contention) {
    return new Measurement(
        "ten-keys-" + NumberFormatting.of(contention),
        TEN_KEYS,
        subject -> tenKeys(subject, contention, true));
  }

  static Measurement tenKeysByCall(double contention) {
    return new Measurement(
        "ten-keys-call-" + NumberFormatting.of(contention),
        TEN_KEYS,
        subject -> tenKeys(subject, contention, false));
  }

  private static Trial tenKeys(ServerUnderTest subject, double contention, boolean asBlock) {
    CounterDataSet counters = counters(subject);
    TenKeysWorkload workload = new TenKeysWorkload(counters, contention);
    if (subject.server() instanceof PostgresDatabase postgres) {
      return driveSql(subject, postgres, workload::sqlClient, counters);
    }
    LoadIntensity intensity = subject.settings.intensity(CONNECTIONS, 64);
    return drive(subject, intensity, 0, depth -> workload.client(asBlock), counters::verify);
  }

  static Measurement retwis() {
    return new Measurement(
        "retwis",
        subject -> {
          CounterDataSet counters = counters(subject);
          RetwisWorkload workload = new RetwisWorkload(counters);
          return subject.server() instanceof PostgresDatabase postgres
              ? driveSql(subject, postgres, workload::sqlClient, counters)
              : drive(
                  subject,
                  subject.settings.unpipelined(64),
                  0,
                  depth -> workload.client(),
                  counters::verify);
        });
  }

  private static CounterDataSet counters(ServerUnderTest subject) {
    return subject.data(
        "counters",
        CounterDataSet.class,
        () -> new CounterDataSet(subject.server(), subject.settings.keys()));
  }

  static Measurement newOrder(boolean scaled) {
    return new Measurement(
        scaled ? "new-order-scaled" : "new-order",
        subject -> {
          TpccDataSet tpcc = tpcc(subject, scaled);
          return drive(
              subject,
              subject.settings.intensity(CONNECTIONS, 32),
              0,
              tpcc::newOrders,
              tpcc::verify);
        });
  }

  static Measurement payment() {
    return new Measurement(
        "payment",
        subject -> {
          TpccDataSet tpcc = tpcc(subject, false);
          LoadIntensity intensity = subject.settings.intensity(CONNECTIONS, 32);
          return drive(subject, intensity, 0, depth -> tpcc.payments(), tpcc::verify);
        });
  }

  private static TpccDataSet tpcc(ServerUnderTest subject, boolean scaled) {
    return subject.data(
        scaled ? "scaled TPC-C" : "TPC-C",
        TpccDataSet.class,
        () -> new TpccDataSet(subject.resp(), new TpccSchema(scaled, subject.settings.keys())));
  }

  private static Trial drive(
      ServerUnderTest subject,
      LoadIntensity intensity,
      int keys,
      IntFunction<RespLoadClient> clients,
      Runnable check) {
    return new LoadTrial(
        subject, intensity, keys, new RespGenerator(subject.ports(), intensity, clients), check);
  }

  private static Trial driveSql(
      ServerUnderTest subject,
      PostgresDatabase server,
      SqlLoadClient.Factory clients,
      CounterDataSet counters) {
    LoadIntensity intensity = subject.settings.unpipelined(SQL_CONNECTIONS);
    return new LoadTrial(
        subject, intensity, 0, new SqlGenerator(server, intensity, clients), counters::verify);
  }
}
