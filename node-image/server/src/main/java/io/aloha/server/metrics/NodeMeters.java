package io.aloha.server.metrics;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.aloha.engine.host.Meters;
import io.aloha.engine.host.Node;
import io.aloha.engine.host.Peer;
import io.aloha.engine.host.Status;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Member;
import io.aloha.engine.transaction.Failure;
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
  final Durations reads = new Durations();
  final Durations writes = new Durations();
  final Durations loopDelays = new Durations();
  final Map<Level, Long> levels = new ConcurrentHashMap<>();
  final Map<String, Supplier<Instant>> certificates = new ConcurrentHashMap<>();
  volatile Status status = new Status(null, false, false, "starting");
  volatile Optional<Member> member = Optional.empty();
  volatile List<Replicas> partitions = List.of();
  volatile int clients;

  private final Map<Stage, Durations> stages = new EnumMap<>(Stage.class);
  private final Map<Failure, LongAdder> failedReads = new EnumMap<>(Failure.class);
  private final Map<Failure, LongAdder> failedWrites = new EnumMap<>(Failure.class);
  private IntSupplier openConnections = () -> 0;
  private long ticks;
  private long tickedAt;
  private @Nullable Exposition exposition;

  public NodeMeters(String name, Component component) {
    this.name = name;
    this.component = component;
    for (Stage stage : Stage.values()) {
      stages.put(stage, new Durations());
    }
    for (Failure failure : Failure.values()) {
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
      exposition = new Exposition(this);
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
  public void ended(int count, boolean writing, @Nullable Failure failure, long arrivedAt) {
    if (failure == null) {
      ran(writing).add(now() - arrivedAt, count);
    } else {
      failed(writing, failure).add(count);
    }
  }

  @Override
  public void level(Level level, long value) {
    levels.put(level, value);
  }

  @Override
  public void partitions(List<Replicas> replicas) {
    partitions = replicas;
  }

  Durations stage(Stage stage) {
    return requireNonNull(stages.get(stage));
  }

  long transactions(boolean writing, @Nullable Failure failure) {
    return failure == null ? ran(writing).count() : failed(writing, failure).sum();
  }

  private Durations ran(boolean writing) {
    return writing ? writes : reads;
  }

  private LongAdder failed(boolean writing, Failure failure) {
    return requireNonNull((writing ? failedWrites : failedReads).get(failure));
  }
}
