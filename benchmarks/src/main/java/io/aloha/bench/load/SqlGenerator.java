package io.aloha.bench.load;

import io.aloha.bench.process.BenchException;
import io.aloha.bench.process.BenchWaits;
import io.aloha.bench.server.PostgresDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.LongAdder;
import org.HdrHistogram.Histogram;

/** Drives SQL connections, each from a thread, and retries the transactions that conflict. */
public final class SqlGenerator implements LoadGenerator {
  /** A serialization failure and a deadlock. */
  private static final Set<String> CONFLICTS = Set.of("40001", "40P01");

  private record Session(Connection connection, SqlLoadClient client) {}

  private final List<Session> sessions = new ArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final LongAdder committed = new LongAdder();
  private final LongAdder retries = new LongAdder();
  private final double rate;

  public SqlGenerator(
      PostgresDatabase server, LoadIntensity intensity, SqlLoadClient.Factory clients) {
    rate = intensity.rate();
    try {
      while (sessions.size() < intensity.connections()) {
        Connection connection = server.connect();
        sessions.add(new Session(connection, clients.on(connection)));
      }
    } catch (SQLException e) {
      close();
      throw new BenchException("cannot connect to PostgreSQL", e);
    }
  }

  @Override
  public RunStatistics run(Duration duration) {
    long start = System.nanoTime();
    long end = start + duration.toNanos();
    List<Callable<Histogram>> work = new ArrayList<>();
    for (Session session : sessions) {
      long stagger = rate == 0 ? 0 : (long) (work.size() * 1e9 / rate);
      work.add(
          () -> drive(session, new SendSchedule(start + stagger, rate / sessions.size()), end));
    }
    Histogram latencies = RunStatistics.histogram();
    try {
      for (Future<Histogram> each : threads.invokeAll(work)) {
        latencies.add(each.get());
      }
    } catch (ExecutionException e) {
      throw new BenchException("PostgreSQL failed", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new BenchException("interrupted", e);
    }
    long nanos = Math.max(System.nanoTime() - start, duration.toNanos());
    return RunStatistics.of(committed.sumThenReset(), retries.sumThenReset(), nanos, latencies);
  }

  private Histogram drive(Session session, SendSchedule schedule, long end) throws SQLException {
    Histogram latencies = RunStatistics.histogram();
    long now = System.nanoTime();
    while (now - end < 0 && schedule.due(now) - end < 0) {
      long due = schedule.take(now);
      BenchWaits.pause(Duration.ofNanos(due - now));
      session.client().choose();
      while (!commits(session)) {
        retries.increment();
      }
      committed.increment();
      now = System.nanoTime();
      latencies.recordValue(now - due);
    }
    schedule.recordUnsent(end, now, latencies);
    return latencies;
  }

  private static boolean commits(Session session) throws SQLException {
    try {
      session.client().attempt();
      return true;
    } catch (SQLException e) {
      if (!CONFLICTS.contains(String.valueOf(e.getSQLState()))) {
        throw e;
      }
      if (!session.connection().getAutoCommit()) {
        session.connection().rollback();
      }
      return false;
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
    try {
      for (Session session : sessions) {
        session.connection().close();
      }
    } catch (SQLException e) {
      throw new BenchException("cannot close a connection", e);
    }
  }
}
