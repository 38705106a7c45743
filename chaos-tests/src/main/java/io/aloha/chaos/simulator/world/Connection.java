package io.aloha.chaos.simulator.world;

import io.aloha.engine.host.Frame;
import io.aloha.engine.host.Route;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Carries a prefix of one process's frames, in order, to the process that its first frame finds at
 * the address. Frames can still arrive after the sender has given it up.
 */
final class Connection {
  private static final long GIVE_UP_MICROS = 2 * Scheduler.SECOND;

  private record InFlight(Envelope envelope, long dueMicros) {}

  private final World world;
  private final Wires wires;
  private final NodeProcess sender;
  private final Machine target;
  private final Route route;
  private final Deque<InFlight> frames = new ArrayDeque<>();
  private final Runnable pump = this::pump;
  private @Nullable NodeProcess receiver;
  private boolean broken;
  private boolean abandoned;
  private boolean pumpDue;
  private boolean timingOut;

  Connection(World world, Wires wires, NodeProcess sender, Machine target, Route route) {
    this.world = world;
    this.wires = wires;
    this.sender = sender;
    this.target = target;
    this.route = route;
  }

  NodeProcess sender() {
    return sender;
  }

  Machine target() {
    return target;
  }

  boolean reaches(NodeProcess process) {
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
    return frames.stream().anyMatch(frame -> wires.holds(frame.envelope));
  }

  void loseAll() {
    frames.clear();
    fail(false);
  }

  void send(Frame frame) {
    Envelope envelope = new Envelope(sender.machine(), target, frame);
    if (!broken) {
      long delay = sender.workOnFrame() + world.vary(world.timing().networkMicros());
      frames.add(new InFlight(envelope, world.nowMicros() + delay));
      wake(delay);
    }
    world.announce(observer -> observer.sent(envelope));
  }

  /** Ends it without a word to the sender. The frames that survive may dawdle. */
  void abandon() {
    abandoned = true;
    if (broken) {
      return;
    }
    broken = true;
    int lost = world.dice().chance(0.5) ? 0 : world.dice().below(frames.size() + 1);
    for (int i = 0; i < lost; i++) {
      frames.removeLast();
    }
    if (!frames.isEmpty() && world.dice().chance(0.2)) {
      long due = world.nowMicros() + world.dice().spread(100, 100 * Scheduler.MILLI);
      frames.addFirst(new InFlight(frames.removeFirst().envelope, due));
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
        world.vary(world.timing().networkMicros()), () -> sender.input(() -> report(refused)));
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
    for (InFlight first = frames.peek(); first != null; first = frames.peek()) {
      if (first.dueMicros > world.nowMicros()) {
        wake(first.dueMicros - world.nowMicros());
        return;
      }
      if (wires.holds(first.envelope)) {
        return;
      }
      if (!target.powered() || !wires.connects(sender.machine(), target)) {
        timeOut();
        return;
      }
      deliver(frames.remove().envelope);
    }
  }

  private void deliver(Envelope envelope) {
    boolean opening = receiver == null;
    if (opening && target.running() && target.address().equals(route.address())) {
      receiver = target.process();
    }
    NodeProcess process = receiver;
    if (process == null || !process.alive()) {
      frames.clear();
      if (!opening || wires.refusesAt(route.address())) {
        fail(opening);
      } else {
        timeOut();
      }
      return;
    }
    Runnable receive =
        () -> {
          world.tellDetail(target.name(), () -> describe(envelope));
          process.node().receive(sender.peer(), envelope.frame());
          world.announce(observer -> observer.delivered(envelope));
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
        world.dice().between(GIVE_UP_MICROS / 10, GIVE_UP_MICROS),
        () -> {
          timingOut = false;
          if (receiver == null || !target.powered() || !wires.connects(sender.machine(), target)) {
            loseAll();
          }
        });
  }

  private static String describe(Envelope envelope) {
    Frame frame = envelope.frame();
    return "from %s v%s #%s: %s"
        .formatted(
            envelope.from(),
            frame.version(),
            frame.sequence(),
            envelope.message() == null ? "has #" + frame.acknowledged() : envelope.message());
  }
}
