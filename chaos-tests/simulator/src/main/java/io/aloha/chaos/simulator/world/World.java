package io.aloha.chaos.simulator.world;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** What all parts of one run share: its time, its randomness, its trace and those who watch it. */
public final class World {
  private final EventScheduler scheduler = new EventScheduler();
  private final SeededRandom random;
  private final Latencies latencies;
  private final SimulationTrace trace;
  private final Map<String, InvariantViolation> violations = new LinkedHashMap<>();
  private WorldObserver[] observers = {};

  public World(SeededRandom random, Latencies latencies, SimulationTrace trace) {
    this.random = random;
    this.latencies = latencies;
    this.trace = trace;
  }

  public EventScheduler scheduler() {
    return scheduler;
  }

  public SeededRandom random() {
    return random;
  }

  public long nowMicros() {
    return scheduler.nowMicros();
  }

  public void after(long delayMicros, Runnable action) {
    scheduler.after(delayMicros, action);
  }

  public void watch(WorldObserver observer) {
    observers = Arrays.copyOf(observers, observers.length + 1);
    observers[observers.length - 1] = observer;
  }

  public void tell(String who, Supplier<String> what) {
    trace.tell(SimulationTrace.Detail.EVENTS, nowMicros(), who, what);
  }

  public void tellDetail(String who, Supplier<String> what) {
    trace.tell(SimulationTrace.Detail.FRAMES, nowMicros(), who, what);
  }

  /** Records a violation, unless one of its kind came before. */
  public void violated(String kind, String evidence) {
    tell("BROKEN", () -> kind + ": " + evidence);
    violations.putIfAbsent(kind, new InvariantViolation(kind, evidence));
  }

  public List<InvariantViolation> violations() {
    return List.copyOf(violations.values());
  }

  Latencies latencies() {
    return latencies;
  }

  long vary(long micros) {
    return latencies.vary(micros, random);
  }

  void announce(Consumer<WorldObserver> news) {
    for (WorldObserver observer : observers) {
      news.accept(observer);
    }
  }
}
