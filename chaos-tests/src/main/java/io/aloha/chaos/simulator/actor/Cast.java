package io.aloha.chaos.simulator.actor;

import static java.util.Objects.requireNonNull;

import io.aloha.chaos.simulator.world.Cluster;
import io.aloha.chaos.simulator.world.Machine;
import io.aloha.chaos.simulator.world.NodeProcess;
import io.aloha.chaos.simulator.world.Scheduler;
import io.aloha.chaos.simulator.world.World;
import io.aloha.engine.command.Sessions;
import io.aloha.engine.membership.Component;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The actors of one run. */
public final class Cast {
  private static final long PATIENCE_MICROS = 20 * Scheduler.SECOND;

  private final Cluster cluster;
  private final List<Actor> actors = new ArrayList<>();
  private final Map<NodeProcess, Sessions> sessions = new HashMap<>();
  private final Map<String, Long> counts = new TreeMap<>();
  private boolean closing;

  /** Picks some of the parts, and has them start. */
  public Cast(Cluster cluster) {
    this.cluster = cluster;
    Set<Long> written = new HashSet<>();
    List<Supplier<List<Actor>>> parts =
        List.of(
            () -> List.of(new Watcher(this, written), new Watcher(this, written)),
            () -> List.of(new Retrier(this)),
            () -> List.of(new Renamer(this), new Renamer(this)),
            () -> List.of(new Scanner(this)),
            () -> List.of(new Historian(this)),
            () -> List.of(new Archivist(this)),
            () -> List.of(new Hasty(this)),
            () -> List.of(new Caller(this), new Caller(this)));
    parts.stream()
        .filter(part -> world().dice().chance(0.2))
        .map(Supplier::get)
        .forEach(actors::addAll);
    for (Actor actor : actors) {
      Dialogue dialogue = requireNonNull(connect());
      dialogue.send(actor.setUp(), () -> {});
      world().scheduler().runUntil(dialogue::isAnswered, PATIENCE_MICROS);
    }
    actors.forEach(Actor::start);
  }

  /** Once the faults have ended, has each actor play a last round. */
  public void finish() {
    closing = true;
    world().scheduler().runUntil(() -> actors.stream().allMatch(Actor::isDone), PATIENCE_MICROS);
    actors.forEach(actor -> actor.expect(actor.isDone(), "its last round does not end"));
  }

  public Map<String, Long> counts() {
    return counts;
  }

  World world() {
    return cluster.world();
  }

  boolean isClosing() {
    return closing;
  }

  void count(String what) {
    counts.merge("actor " + what, 1L, Long::sum);
  }

  @Nullable Dialogue connect() {
    List<Machine> frontEnds = cluster.running(Component.FRONTEND);
    if (frontEnds.isEmpty()) {
      return null;
    }
    NodeProcess process = world().dice().pick(frontEnds).process();
    return new Dialogue(world(), process, sessions.computeIfAbsent(process, Cast::open));
  }

  private static Sessions open(NodeProcess frontEnd) {
    Sessions opened = Dialogue.sessionsOf(frontEnd);
    opened.offer(Caller.BUNDLE);
    return opened;
  }
}
