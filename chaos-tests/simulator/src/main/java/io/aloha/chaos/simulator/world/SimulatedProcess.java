package io.aloha.chaos.simulator.world;

import io.aloha.cluster.membership.Levels;
import io.aloha.engine.host.EventLog;
import io.aloha.engine.host.Node;
import io.aloha.engine.host.NodeClock;
import io.aloha.engine.host.Peer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One run of a node, from its start to its death. It drives the role as {@link Node} describes. */
public final class SimulatedProcess implements NodeClock, EventLog {
  private static final long WALL_ORIGIN_MILLIS = 1_800_000_000_000L;
  private static final long BURST_MICROS = 100;

  private final World world;
  private final SimulatedMachine machine;
  private final Peer peer;
  private final Consumer<SimulatedProcess> exit;
  private final long originMillis;
  private final Deque<Runnable> backlog = new ArrayDeque<>();
  private @Nullable Node node;
  private boolean alive = true;
  private boolean paused;
  private boolean flushDue;
  private boolean tickMissed;
  private boolean timerSet;
  private long busyUntilMicros;
  private int requiredLevel = Levels.FIRST;
  private long millisPerReading;
  private long millisIntoCall;
  private long lastReading = Long.MIN_VALUE;

  SimulatedProcess(World world, SimulatedMachine machine, Consumer<SimulatedProcess> exit) {
    this.world = world;
    this.machine = machine;
    this.exit = exit;
    peer =
        new Peer(
            machine.name(),
            world.random().split().nextLong() | 1,
            machine.address(),
            machine.installedLevel());
    originMillis = world.random().between(-1L << 40, 1L << 40);
  }

  public SimulatedMachine machine() {
    return machine;
  }

  public Peer peer() {
    return peer;
  }

  public Node node() {
    return Objects.requireNonNull(node);
  }

  public boolean alive() {
    return alive;
  }

  public boolean paused() {
    return paused;
  }

  /** Runs something on the node's thread, now or when its pause ends, and flushes afterwards. */
  public void input(Runnable action) {
    if (paused && alive) {
      backlog.add(action);
      return;
    }
    run(action);
    if (flushDue) {
      return;
    }
    if (paused || world.random().chance(world.latencies().burstChance())) {
      flushDue = true;
      world.after(world.random().between(0, BURST_MICROS), this::flush);
    } else {
      flush();
    }
  }

  public void pause() {
    paused = true;
  }

  /** The timer that fell due meanwhile may fire before or after the frames that piled up. */
  public void resume() {
    if (!paused) {
      return;
    }
    paused = false;
    if (tickMissed && world.random().chance(0.5)) {
      backlog.addFirst(node()::tick);
    }
    tickMissed = false;
    while (!paused && !backlog.isEmpty()) {
      input(backlog.remove());
    }
    flush();
  }

  /** Lets time pass within a call, as it does on a real machine: so much at each look. */
  public void ageAtEachReading(long millis) {
    millisPerReading = millis;
  }

  @Override
  public long elapsedMillis() {
    millisIntoCall += millisPerReading;
    lastReading =
        Math.max(
            lastReading, originMillis + world.nowMicros() / EventScheduler.MILLI + millisIntoCall);
    return lastReading;
  }

  @Override
  public long wallMillis() {
    return WALL_ORIGIN_MILLIS + machine.skewMillis() + world.nowMicros() / EventScheduler.MILLI;
  }

  @Override
  public void info(String line) {
    world.tell(machine.name(), () -> line);
  }

  @Override
  public void warn(String line) {
    info("warning: " + line);
    world.announce(observer -> observer.warned(this, line));
  }

  void start(Node role) {
    node = role;
    input(role::start);
    world.after(world.random().between(1, Node.TICK_MILLIS * EventScheduler.MILLI), this::tick);
  }

  /** Queues the work on one frame, and returns how long from now it will be done. */
  long workOnFrame() {
    busyUntilMicros =
        Math.max(busyUntilMicros, world.nowMicros()) + world.latencies().frameMicros();
    return busyUntilMicros - world.nowMicros();
  }

  void requireLevel(int level) {
    requiredLevel = level;
  }

  /** Whether the handshake between the two would succeed. */
  boolean shakesHandsWith(SimulatedProcess other) {
    return Math.min(peer.level(), other.peer.level())
        >= Math.max(requiredLevel, other.requiredLevel);
  }

  void die() {
    alive = false;
  }

  private void tick() {
    if (alive) {
      world.after(Node.TICK_MILLIS * EventScheduler.MILLI, this::tick);
      tickMissed = paused;
      if (!paused) {
        input(node()::tick);
      }
    }
  }

  private void flush() {
    flushDue = false;
    if (!paused) {
      run(node()::flush);
      wakeWhenAsked();
    }
  }

  private void wakeWhenAsked() {
    long delayMillis = alive ? node().flushDelayMillis() : Long.MAX_VALUE;
    if (delayMillis != Long.MAX_VALUE && !timerSet) {
      timerSet = true;
      world.after(delayMillis * EventScheduler.MILLI, () -> input(() -> timerSet = false));
    }
  }

  private void run(Runnable action) {
    millisIntoCall = 0;
    try {
      if (alive) {
        action.run();
      }
    } catch (RuntimeException thrown) {
      if (alive) {
        world.tell(machine.name(), () -> "ends with " + thrown);
        exit.accept(this);
        world.announce(observer -> observer.threw(this, thrown));
      }
    }
  }
}
