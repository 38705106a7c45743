package io.aloha.bench.load;

import io.aloha.bench.process.BenchException;
import io.aloha.bench.process.BenchWaits;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.LongPredicate;
import org.HdrHistogram.Histogram;

/** Drives pipelined connections on loopback from the calling thread. */
public final class RespGenerator implements LoadGenerator {
  private static final long MILLISECOND = 1_000_000;
  private static final long LONGEST_WAIT_NANOS = 10 * MILLISECOND;
  private static final long SHORT_NAP_NANOS = 20_000;

  private final Selector selector;
  private final List<PipelinedConnection> connections = new ArrayList<>();
  private final double rate;
  private final Histogram latencies = RunStatistics.histogram();
  private final Consumer<SelectionKey> receiver = this::receive;
  private int turn;
  private long begun;
  private long ended;

  /** Spreads the connections over the ports. A client is made for the pipeline's depth. */
  public RespGenerator(
      List<Integer> ports, LoadIntensity intensity, IntFunction<RespLoadClient> clients) {
    rate = intensity.rate();
    try {
      selector = Selector.open();
    } catch (IOException e) {
      throw new BenchException("cannot open a selector", e);
    }
    try {
      for (int index = 0; index < intensity.connections(); index++) {
        SelectionKey key = connect(ports.get(index % ports.size()));
        connections.add(
            new PipelinedConnection(key, clients.apply(intensity.depth()), intensity.depth()));
        key.attach(connections.get(index));
      }
    } catch (IOException e) {
      close();
      throw new BenchException("cannot connect", e);
    }
  }

  private SelectionKey connect(int port) throws IOException {
    return SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port))
        .setOption(StandardSocketOptions.TCP_NODELAY, true)
        .configureBlocking(false)
        .register(selector, SelectionKey.OP_READ);
  }

  @Override
  public RunStatistics run(Duration duration) {
    long end = System.nanoTime() + duration.toNanos();
    return runWhile(transactions -> System.nanoTime() - end < 0);
  }

  /** Asks at least every 10 ms whether to go on, giving the transactions that have ended. */
  public RunStatistics runWhile(LongPredicate goOn) {
    latencies.reset();
    begun = 0;
    ended = 0;
    long start = System.nanoTime();
    SendSchedule schedule = new SendSchedule(start, rate);
    try {
      long heard = start;
      do {
        heard = exchange(beginDue(schedule), heard);
      } while (goOn.test(ended));
      long end = System.nanoTime();
      long lastTurn = end - (rate == 0 ? 0 : LONGEST_WAIT_NANOS);
      while (ended < begun) {
        heard = exchange(LONGEST_WAIT_NANOS, heard);
      }
      long now = System.nanoTime();
      schedule.recordUnsent(lastTurn, now, latencies);
      long retries = connections.stream().mapToLong(PipelinedConnection::takeRetries).sum();
      return RunStatistics.of(ended, retries, now - start, latencies);
    } catch (IOException e) {
      throw new BenchException("a connection failed", e);
    }
  }

  /** Begins what is due and has room, and gives the time until there may be more to begin. */
  private long beginDue(SendSchedule schedule) {
    long now = System.nanoTime();
    for (int full = 0; full < connections.size(); turn = (turn + 1) % connections.size()) {
      long wait = schedule.due(now) - now;
      if (wait > 0) {
        return Math.min(wait, LONGEST_WAIT_NANOS);
      }
      PipelinedConnection connection = connections.get(turn);
      if (!connection.hasRoom()) {
        full++;
        continue;
      }
      full = 0;
      do {
        connection.begin(schedule.take(now));
        begun++;
      } while (rate == 0 && connection.hasRoom());
    }
    return LONGEST_WAIT_NANOS;
  }

  /** Sends, waits and receives, and gives the time at which the server last owed nothing new. */
  private long exchange(long waitNanos, long heard) throws IOException {
    for (int index = 0; index < connections.size(); index++) {
      connections.get(index).send();
    }
    long before = ended;
    if (waitNanos >= MILLISECOND) {
      selector.select(receiver, waitNanos / MILLISECOND);
    } else if (selector.selectNow(receiver) == 0) {
      // A selector cannot wait less than a millisecond, and spinning would take a server's core.
      LockSupport.parkNanos(Math.min(waitNanos, SHORT_NAP_NANOS));
    }
    long now = System.nanoTime();
    if (ended > before || ended == begun) {
      return now;
    }
    if (now - heard > BenchWaits.LIMIT.toNanos()) {
      throw new BenchException("no answer came for " + BenchWaits.LIMIT.toSeconds() + " s");
    }
    return heard;
  }

  private void receive(SelectionKey key) {
    try {
      if (key.isReadable()) {
        ended += ((PipelinedConnection) key.attachment()).receive(latencies);
      }
    } catch (IOException e) {
      throw new BenchException("a connection failed", e);
    }
  }

  @Override
  public void close() {
    try (selector) {
      for (SelectionKey key : List.copyOf(selector.keys())) {
        key.channel().close();
      }
    } catch (IOException e) {
      throw new BenchException("cannot close a connection", e);
    }
  }
}
