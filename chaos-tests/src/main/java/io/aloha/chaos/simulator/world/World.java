package io.aloha.chaos.simulator.world;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** What all parts of one run share: its time, its dice, its trace and those who watch it. */
public final class World {
  private final Scheduler scheduler = new Scheduler();
  private final Dice dice;
  private final Timing timing;
  private final Trace trace;
  private final Map<String, Violation> violations = new LinkedHashMap<>();
  private Observer[] observers = {};

  public World(Dice dice, Timing timing, Trace trace) {
    this.dice = dice;
    this.timing = timing;
    this.trace = trace;
  }

  public Scheduler scheduler() {
    return scheduler;
  }

  public Dice dice() {
    return dice;
  }

  public long nowMicros() {
    return scheduler.nowMicros();
  }

  public void after(long delayMicros, Runnable action) {
    scheduler.after(delayMicros, action);
  }

  public void watch(Observer observer) {
    observers = Arrays.copyOf(observers, observers.length + 1);
    observers[observers.length - 1] = observer;
  }

  public void tell(String who, Supplier<String> what) {
    trace.tell(Trace.Detail.EVENTS, nowMicros(), who, what);
  }

  public void tellDetail(String who, Supplier<String> what) {
    trace.tell(Trace.Detail.FRAMES, nowMicros(), who, what);
  }

  /** Records a violation, unless one of its kind came before. */
  public void violated(String kind, String evidence) {
    tell("BROKEN", () -> kind + ": " + evidence);
    violations.putIfAbsent(kind, new Violation(kind, evidence));
  }

  public List<Violation> violations() {
    return List.copyOf(violations.values());
  }

  Timing timing() {
    return timing;
  }

  long vary(long micros) {
    return timing.vary(micros, dice);
  }

  void announce(Consumer<Observer> news) {
    for (Observer observer : observers) {
      news.accept(observer);
    }
  }
}
