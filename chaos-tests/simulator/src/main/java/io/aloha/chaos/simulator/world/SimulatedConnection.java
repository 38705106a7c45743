package io.aloha.chaos.simulator.world;

import io.aloha.cluster.membership.Levels;
import io.aloha.engine.host.Frame;
import io.aloha.engine.host.Route;
import io.aloha.engine.message.Message;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Carries a prefix of one process's frames, in order, to the process that its first frame finds at
 * the address. Frames can still arrive after the sender has given it up.
 */
final class SimulatedConnection {
  private static final long GIVE_UP_MICROS = 2 * EventScheduler.SECOND;

  private record QueuedFrame(FrameInFlight inFlight, long dueMicros) {}

  private final World world;
  private final SimulatedNetwork network;
  private final SimulatedProcess sender;
  private final SimulatedMachine target;
  private final Route route;
  private final Deque<QueuedFrame> frames = new ArrayDeque<>();
  private final Runnable pump = this::pump;
  private @Nullable SimulatedProcess receiver;
  private boolean broken;
  private boolean abandoned;
  private boolean pumpDue;
  private boolean timingOut;

  SimulatedConnection(
      World world,
      SimulatedNetwork network,
      SimulatedProcess sender,
      SimulatedMachine target,
      Route route) {
    this.world = world;
    this.network = network;
    this.sender = sender;
    this.target = target;
    this.route = route;
  }

  SimulatedProcess sender() {
    return sender;
  }

  SimulatedMachine target() {
    return target;
  }

  boolean reaches(SimulatedProcess process) {
    return process.equals(receiver);
  }

  /** Whether the sender's next frame on the route opens a new connection. */
  boolean abandoned() {
    return abandoned;
  }

  boolean finished() {
    return abandoned && frames.isEmpty();
  }

  boolean held() {
    return frames.stream().anyMatch(frame -> network.holds(frame.inFlight));
  }

  void loseAll() {
    frames.clear();
    fail(false);
  }

  void send(Frame frame) {
    FrameInFlight inFlight = new FrameInFlight(sender.machine(), target, frame);
    if (!broken) {
      long delay = sender.workOnFrame() + world.vary(world.latencies().networkMicros());
      frames.add(new QueuedFrame(inFlight, world.nowMicros() + delay));
      wake(delay);
    }
    world.announce(observer -> observer.sent(inFlight));
  }

  /** Ends it without telling the sender. The frames that survive may arrive late. */
  void abandon() {
    abandoned = true;
    if (broken) {
      return;
    }
    broken = true;
    int lost = world.random().chance(0.5) ? 0 : world.random().below(frames.size() + 1);
    for (int i = 0; i < lost; i++) {
      frames.removeLast();
    }
    if (!frames.isEmpty() && world.random().chance(0.2)) {
      long due = world.nowMicros() + world.random().spread(100, 100 * EventScheduler.MILLI);
      frames.addFirst(new QueuedFrame(frames.removeFirst().inFlight, due));
    }
  }

  /** Ends it, and tells the sender a moment later. Until then its frames vanish. */
  void fail(boolean refused) {
    if (broken) {
      return;
    }
    abandon();
    abandoned = false;
    world.after(
        world.vary(world.latencies().networkMicros()), () -> sender.input(() -> report(refused)));
  }

  /** Looks again at the first frame, which was held back. */
  void wake(long delayMicros) {
    if (!pumpDue && !frames.isEmpty()) {
      pumpDue = true;
      world.after(delayMicros, pump);
    }
  }

  private void report(boolean refused) {
    if (!abandoned) {
      abandoned = true;
      world.tellDetail(sender.machine().name(), () -> (refused ? "refused by " : "lost ") + target);
      sender.node().closed(route, refused);
    }
  }

  private void pump() {
    pumpDue = false;
    for (QueuedFrame first = frames.peek(); first != null; first = frames.peek()) {
      if (first.dueMicros > world.nowMicros()) {
        wake(first.dueMicros - world.nowMicros());
        return;
      }
      if (network.holds(first.inFlight)) {
        return;
      }
      if (!target.powered() || !network.connects(sender.machine(), target)) {
        timeOut();
        return;
      }
      deliver(frames.remove().inFlight);
    }
  }

  private void deliver(FrameInFlight inFlight) {
    boolean opening = receiver == null;
    if (opening
        && target.running()
        && target.address().equals(route.address())
        && sender.shakesHandsWith(target.process())) {
      receiver = target.process();
    }
    SimulatedProcess process = receiver;
    if (process == null || !process.alive()) {
      frames.clear();
      if (!opening || network.refusesAt(route.address())) {
        fail(opening);
      } else {
        timeOut();
      }
      return;
    }
    Runnable receive =
        () -> {
          world.tellDetail(target.name(), () -> describe(inFlight));
          Message message = process.peer().level() < Levels.NEWEST ? inFlight.message() : null;
          if (message != null && message.level() > process.peer().level()) {
            world.violated(
                "an older node is sent what it cannot read", target + " gets " + message);
          }
          process.node().receive(sender.peer(), target.asReceived(inFlight.frame()));
          world.announce(observer -> observer.delivered(inFlight));
        };
    long busyMicros = process.workOnFrame();
    if (busyMicros == 0) {
      process.input(receive);
    } else {
      world.after(busyMicros, () -> process.input(receive));
    }
  }

  /** Silence ends a connection after a while, unless the way is open again by then. */
  private void timeOut() {
    if (timingOut) {
      return;
    }
    timingOut = true;
    world.after(
        world.random().between(GIVE_UP_MICROS / 10, GIVE_UP_MICROS),
        () -> {
          timingOut = false;
          if (receiver == null
              || !target.powered()
              || !network.connects(sender.machine(), target)) {
            loseAll();
          }
        });
  }

  private static String describe(FrameInFlight inFlight) {
    Frame frame = inFlight.frame();
    return "from %s v%s #%s: %s"
        .formatted(
            inFlight.from(),
            frame.version(),
            frame.sequence(),
            inFlight.message() == null ? "has #" + frame.acknowledged() : inFlight.message());
  }
}
