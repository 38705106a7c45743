package io.aloha.bench.workload;

import io.aloha.bench.process.BenchException;
import io.aloha.bench.server.BenchDatabase;
import io.aloha.bench.server.PostgresDatabase;
import io.aloha.bench.server.RespDatabase;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** Counters in a server, and how often each has been incremented by a committed transaction. */
public final class CounterDataSet {
  /** A counter has eight digits from the start. */
  static final int FIRST = 10_000_000;

  private final BenchDatabase server;
  private final int[] increments;

  /** Loads the counters. */
  public CounterDataSet(BenchDatabase server, int count) {
    this.server = server;
    increments = new int[count];
    if (server instanceof PostgresDatabase postgres) {
      createTables(postgres, count);
    } else {
      byte[] first = EightByteWords.bytes(EightByteWords.decimal(FIRST));
      BulkAccess.put((RespDatabase) server, count, CounterDataSet::name, counter -> first);
    }
  }

  private static void createTables(PostgresDatabase postgres, int count) {
    try (Connection connection = postgres.connect();
        Statement sql = connection.createStatement()) {
      // Room in each page lets an update leave the index alone.
      sql.execute("CREATE TABLE counters (id int, n bigint NOT NULL) WITH (fillfactor = 70)");
      sql.execute(
          "INSERT INTO counters SELECT id, %d FROM generate_series(0, %d) id"
              .formatted(FIRST, count - 1));
      sql.execute("ALTER TABLE counters ADD PRIMARY KEY (id)");
      sql.execute("CREATE TABLE posts (id int PRIMARY KEY, n bigint) WITH (fillfactor = 70)");
      sql.execute("VACUUM (FREEZE, ANALYZE) counters");
      sql.execute("CHECKPOINT");
    } catch (SQLException e) {
      throw new BenchException("cannot load PostgreSQL", e);
    }
  }

  static long key(int counter) {
    return EightByteWords.key('c', counter);
  }

  static byte[] name(int counter) {
    return EightByteWords.bytes(key(counter));
  }

  int count() {
    return increments.length;
  }

  /** Notes that the first so many of these have been incremented. */
  synchronized void incremented(int[] counters, int count) {
    for (int at = 0; at < count; at++) {
      increments[counters[at]]++;
    }
  }

  /** Checks that every counter has exactly its increments. */
  public synchronized void verify() {
    if (server instanceof PostgresDatabase postgres) {
      verifyTable(postgres);
      return;
    }
    BulkAccess.get(
        (RespDatabase) server,
        count(),
        CounterDataSet::name,
        (counter, value) -> {
          if (EightByteWords.of(value) != EightByteWords.decimal(expected(counter))) {
            throw BulkAccess.wrong(name(counter), value, "not " + expected(counter));
          }
        });
  }

  private long expected(int counter) {
    return (long) FIRST + increments[counter];
  }

  private void verifyTable(PostgresDatabase postgres) {
    try (Connection connection = postgres.connect();
        Statement sql = connection.createStatement();
        ResultSet rows = sql.executeQuery("SELECT id, n FROM counters")) {
      int found = 0;
      for (; rows.next(); found++) {
        int counter = rows.getInt(1);
        if (rows.getLong(2) != expected(counter)) {
          throw BulkAccess.wrong(
              "counter %d holds %d, not %d".formatted(counter, rows.getLong(2), expected(counter)));
        }
      }
      if (found != count()) {
        throw BulkAccess.wrong("there are %d counters, not %d".formatted(found, count()));
      }
    } catch (SQLException e) {
      throw new BenchException("cannot read PostgreSQL", e);
    }
  }
}
