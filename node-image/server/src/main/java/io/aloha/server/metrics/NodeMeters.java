package io.aloha.server.metrics;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.commands.transaction.TransactionFailure;
import io.aloha.engine.host.Meters;
import io.aloha.engine.host.Node;
import io.aloha.engine.host.NodeStatus;
import io.aloha.engine.host.Peer;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one node has measured. Its role's loop writes, and a scrape reads without holding it up. */
public final class NodeMeters implements Meters {
  private static final int TICKS_PER_MEASUREMENT = 10;

  final String name;
  final Component component;
  final DurationHistogram reads = new DurationHistogram();
  final DurationHistogram writes = new DurationHistogram();
  final DurationHistogram loopDelays = new DurationHistogram();
  final Map<Gauge, Long> levels = new ConcurrentHashMap<>();
  final Map<String, Supplier<Instant>> certificates = new ConcurrentHashMap<>();
  volatile NodeStatus status = new NodeStatus(null, false, false, "starting");
  volatile Optional<Member> member = Optional.empty();
  volatile List<Replicas> partitions = List.of();
  volatile int clients;

  private final Map<Stage, DurationHistogram> stages = new EnumMap<>(Stage.class);
  private final Map<TransactionFailure, LongAdder> failedReads =
      new EnumMap<>(TransactionFailure.class);
  private final Map<TransactionFailure, LongAdder> failedWrites =
      new EnumMap<>(TransactionFailure.class);
  private IntSupplier openConnections = () -> 0;
  private long ticks;
  private long tickedAt;
  private @Nullable PrometheusExposition exposition;

  public NodeMeters(String name, Component component) {
    this.name = name;
    this.component = component;
    for (Stage stage : Stage.values()) {
      stages.put(stage, new DurationHistogram());
    }
    for (TransactionFailure failure : TransactionFailure.values()) {
      failedReads.put(failure, new LongAdder());
      failedWrites.put(failure, new LongAdder());
    }
  }

  /** Publishes when a certificate expires. The supplier is called by each scrape. */
  public void certificate(String use, Supplier<Instant> expiry) {
    certificates.put(use, expiry);
  }

  /** Publishes how many clients are connected. Both this and the supplier run on the loop. */
  public void clients(IntSupplier count) {
    openConnections = count;
  }

  /** Called by the loop after each tick. */
  public void ticked(Peer self, Node role) {
    long now = now();
    if (ticks > 0) {
      loopDelays.add(now - tickedAt - MILLISECONDS.toNanos(Node.TICK_MILLIS), 1);
    }
    tickedAt = now;
    if (ticks++ % TICKS_PER_MEASUREMENT == 0) {
      role.measure();
      clients = openConnections.getAsInt();
      status = role.status();
      member =
          Optional.ofNullable(status.membership())
              .flatMap(membership -> membership.member(self.name()))
              .filter(listed -> listed.incarnation() == self.incarnation());
    }
  }

  /** Everything in Prometheus's text format. The first call is slow, so none may be on a loop. */
  public synchronized String scrape() {
    if (exposition == null) {
      exposition = new PrometheusExposition(this);
    }
    return exposition.text() + ProcessMeters.text();
  }

  @Override
  public long now() {
    return System.nanoTime();
  }

  @Override
  public long took(Stage stage, long startedAt) {
    long now = now();
    stage(stage).add(now - startedAt, 1);
    return now;
  }

  @Override
  public void ended(
      int count, boolean writing, @Nullable TransactionFailure failure, long arrivedAt) {
    if (failure == null) {
      ran(writing).add(now() - arrivedAt, count);
    } else {
      failed(writing, failure).add(count);
    }
  }

  @Override
  public void level(Gauge gauge, long value) {
    levels.put(gauge, value);
  }

  @Override
  public void partitions(List<Replicas> replicas) {
    partitions = replicas;
  }

  DurationHistogram stage(Stage stage) {
    return requireNonNull(stages.get(stage));
  }

  long transactions(boolean writing, @Nullable TransactionFailure failure) {
    return failure == null ? ran(writing).count() : failed(writing, failure).sum();
  }

  private DurationHistogram ran(boolean writing) {
    return writing ? writes : reads;
  }

  private LongAdder failed(boolean writing, TransactionFailure failure) {
    return requireNonNull((writing ? failedWrites : failedReads).get(failure));
  }
}
