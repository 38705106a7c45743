package io.aloha.chaos.simulator.actor;

import static java.util.Objects.requireNonNull;

import io.aloha.chaos.simulator.world.EventScheduler;
import io.aloha.chaos.simulator.world.SimulatedCluster;
import io.aloha.chaos.simulator.world.SimulatedMachine;
import io.aloha.chaos.simulator.world.SimulatedProcess;
import io.aloha.chaos.simulator.world.World;
import io.aloha.cluster.membership.Component;
import io.aloha.engine.session.ClientSessions;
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
public final class Actors {
  private static final long TIMEOUT_MICROS = 20 * EventScheduler.SECOND;

  private final SimulatedCluster cluster;
  private final List<Actor> actors = new ArrayList<>();
  private final Map<SimulatedProcess, ClientSessions> sessions = new HashMap<>();
  private final Map<String, Long> counts = new TreeMap<>();
  private boolean closing;

  /**
   * Picks some kinds of actor, and has them start. The archive is left out if a difference is to be
   * planted, since it reads every key from any replica.
   */
  public Actors(SimulatedCluster cluster, boolean planted) {
    this.cluster = cluster;
    Set<Long> written = new HashSet<>();
    List<Supplier<List<Actor>>> kinds =
        List.of(
            () -> List.of(new WatchActor(this, written), new WatchActor(this, written)),
            () -> List.of(new RetryActor(this)),
            () -> List.of(new RenameActor(this), new RenameActor(this)),
            () -> List.of(new ScanActor(this)),
            () -> List.of(new HistoryActor(this)),
            () -> planted ? List.of() : List.of(new ArchiveActor(this)),
            () -> List.of(new EarlyAckActor(this)),
            () -> List.of(new ProcedureActor(this), new ProcedureActor(this)));
    kinds.stream()
        .filter(kind -> world().random().chance(0.2))
        .map(Supplier::get)
        .forEach(actors::addAll);
    for (Actor actor : actors) {
      TextClient textClient = requireNonNull(connect());
      textClient.send(actor.setUp(), () -> {});
      world().scheduler().runUntil(textClient::isAnswered, TIMEOUT_MICROS);
    }
    actors.forEach(Actor::start);
  }

  /** Once the faults have ended, has each actor play a last round. */
  public void finish() {
    closing = true;
    world().scheduler().runUntil(() -> actors.stream().allMatch(Actor::isDone), TIMEOUT_MICROS);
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

  @Nullable TextClient connect() {
    List<SimulatedMachine> frontEnds = cluster.running(Component.FRONTEND);
    if (frontEnds.isEmpty()) {
      return null;
    }
    SimulatedProcess process = world().random().pick(frontEnds).process();
    return new TextClient(world(), process, sessions.computeIfAbsent(process, Actors::open));
  }

  private static ClientSessions open(SimulatedProcess frontEnd) {
    ClientSessions opened = TextClient.sessionsOf(frontEnd);
    opened.offer(ProcedureActor.BUNDLE);
    return opened;
  }
}
