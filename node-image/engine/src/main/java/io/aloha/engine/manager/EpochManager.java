package io.aloha.engine.manager;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Divergence;
import io.aloha.cluster.membership.LevelOutlook;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Role;
import io.aloha.cluster.membership.Topology;
import io.aloha.engine.epoch.EpochCoordinator;
import io.aloha.engine.epoch.ReplicaComparison;
import io.aloha.engine.host.MembershipStore;
import io.aloha.engine.host.Meters.Gauge;
import io.aloha.engine.host.NodeHost;
import io.aloha.engine.host.NodeStatus;
import io.aloha.engine.host.Peer;
import io.aloha.engine.host.Route;
import io.aloha.engine.link.ClusterNode;
import io.aloha.engine.link.MemberLinks;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.Notice;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The epoch-manager role. It finds the other nodes by calling every address in the topology, so
 * they need no configuration.
 */
public final class EpochManager extends ClusterNode {
  private final FailureDetector detector;
  private final MembershipStoreClient store;
  private final RestoreRequests restores = new RestoreRequests(clock);
  private final KeepRequests keeps;
  private final MembershipChanger changer;
  private final Set<Route> retried = new HashSet<>();
  private final Map<Route, Long> dialedAt = new LinkedHashMap<>();
  private @Nullable Membership previous;
  private @Nullable EpochCoordinator coordinator;
  private boolean member;
  private boolean news;
  private boolean toldServing;
  private long round;
  private long beaconAt;
  private long clockOffsetMillis;
  private Notice.Health told = new Notice.Health(false, "starting");

  public EpochManager(NodeHost host, MembershipStore documents) {
    super(host, Component.EPOCH_MANAGER);
    detector = new FailureDetector(clock, host.self(), host.random());
    store = new MembershipStoreClient(documents, clock, this::version, this::documentsSeen);
    keeps = new KeepRequests(clock, detector);
    changer = new MembershipChanger(host, clock, detector, store, restores, this::sendBeacons);
  }

  @Override
  public void start() {
    store.poll();
  }

  /** The document decides which cluster this is, so nobody is heard before it has been read. */
  @Override
  protected boolean isListening() {
    return store.topology() != null;
  }

  private void documentsSeen(MembershipStore.Documents documents) {
    Membership stored = documents.membership();
    if (stored == null) {
      if (membership() == null) {
        clock.apply(documents.topology().settings());
      }
    } else if (isForeign(stored.clusterId())) {
      throw foreign(stored.clusterId());
    } else {
      adopt(stored);
    }
    news = true;
  }

  @Override
  protected void adopted(Membership next, @Nullable MemberLinks links) {
    changer.adopted(previous, next);
    member = links != null;
    coordinator = null;
    if (links != null && links.self().role() == Role.PRIMARY) {
      host.events().info("membership " + next.version() + ": " + next.cause());
      clockOffsetMillis = detector.clockOffsetMillis(next, host.clock());
      coordinator =
          new EpochCoordinator(
              links,
              previous,
              changer.shortVolumes(),
              () -> clock.now() + clockOffsetMillis,
              clock,
              host.meters());
      next.divergences().stream()
          .filter(
              found ->
                  found.state() != Divergence.State.REPAIRED
                      && (previous == null || !previous.divergences().contains(found)))
          .forEach(found -> host.events().warn(found.describe()));
      detector.live().forEach(observed -> announceTo(observed.peer.route()));
    }
    restores.adopted(next);
    keeps.adopted(next);
    previous = next;
    news = true;
  }

  @Override
  protected void handle(Member sender, Message message, byte[] encoded) {
    if (coordinator == null || !coordinator.handle(sender, message)) {
      throw unexpected(sender, message);
    }
    news |= coordinator.comparison().takeNews();
  }

  @Override
  protected void notice(Peer sender, Notice notice) {
    if (notice instanceof Notice.Heartbeat heartbeat) {
      heard(sender, heartbeat);
    } else if (notice instanceof Notice.Force force) {
      clock.atOneMoment(
          () -> changer.force(force, membership(), answer -> notify(sender.route(), answer)));
    } else if (notice instanceof Notice.Keep keep && previous != null) {
      keeps.ask(keep, previous, answer -> notify(sender.route(), answer));
      news = true;
    } else if (notice instanceof Notice.Restore restore) {
      restores.ask(restore, membership(), answer -> notify(sender.route(), answer));
      news = true;
    }
  }

  private void heard(Peer sender, Notice.Heartbeat heartbeat) {
    if (isForeign(heartbeat.clusterId())) {
      if (store.storedVersion() > 0) {
        notify(sender.route(), new Notice.Foreign(sender.incarnation(), clusterId()));
      }
      return;
    }
    if (heartbeat.version() < version()) {
      announceTo(sender.route());
    }
    news |= detector.heard(sender, heartbeat) || changer.isWaiting();
  }

  @Override
  public void closed(Route route, boolean refused) {
    super.closed(route, refused);
    if (refused) {
      news |= detector.refused(route);
    } else if (dialedAt.containsKey(route) && retried.add(route)) {
      // Dialing again at once turns a dead process into a refusal, which needs no timeout.
      sendBeacon(route);
    }
  }

  @Override
  public void tick() {
    super.tick();
    if (coordinator != null) {
      coordinator.tick();
    }
    if (clock.now() - beaconAt >= clock.settings().heartbeatMillis()) {
      sendBeacons();
      news = true;
    }
    store.poll();
  }

  @Override
  public void flush() {
    if (coordinator != null) {
      coordinator.flush();
    }
    Topology topology = store.topology();
    if (topology == null) {
      return;
    }
    if (news) {
      news = false;
      store.poll();
      PlanningInputs inputs =
          new PlanningInputs(
              suspects(),
              coordinator == null
                  ? ReplicaComparison.Findings.NONE
                  : coordinator.comparison().findings(),
              keeps.chosen());
      clock.atOneMoment(() -> changer.act(membership(), topology, inputs, isLeaving()));
      tellIfChanged();
    } else if (coordinator != null && coordinator.isServing() != toldServing) {
      tellIfChanged();
    }
  }

  @Override
  public long flushDelayMillis() {
    return coordinator == null ? Long.MAX_VALUE : coordinator.flushDelayMillis();
  }

  private void tellIfChanged() {
    toldServing = coordinator != null && coordinator.isServing();
    Notice.Health health = health();
    if (!health.equals(told)) {
      if (health.down()) {
        host.events().warn(health.detail());
      }
      told = health;
      sendBeacons();
    }
  }

  private Notice.Health health() {
    Membership membership = membership();
    Topology topology = store.topology();
    if (!changer.obstacle().detail().isEmpty() || topology == null) {
      return changer.obstacle();
    }
    if (membership == null || coordinator == null) {
      return new Notice.Health(false, "waiting for the primary epoch manager");
    }
    if (changer.isWaiting()) {
      return new Notice.Health(
          false,
          store.hasFailed()
              ? "a change waits for the membership store"
              : "the membership is changing");
    }
    return new Notice.Health(
        false, coordinator.isServing() ? TopologyShortfall.of(membership, topology) : "recovering");
  }

  /** Calls every wanted or answering node, and returns the round's number. */
  private long sendBeacons() {
    round = detector.nextRound();
    beaconAt = clock.now();
    retried.clear();
    Set<Route> routes = routes();
    for (Route route : List.copyOf(dialedAt.keySet())) {
      if (!routes.contains(route)) {
        dialedAt.remove(route);
        redial(route);
      }
    }
    for (Route route : routes) {
      long since = dialedAt.computeIfAbsent(route, unused -> beaconAt);
      if (detector.live(route.name()) != null) {
        dialedAt.put(route, beaconAt);
      } else if (clock.since(since) > 2 * clock.timeout()) {
        dialedAt.put(route, beaconAt);
        redial(route);
      }
      sendBeacon(route);
    }
    Membership membership = membership();
    if (membership != null && coordinator != null) {
      clockOffsetMillis = detector.clockOffsetMillis(membership, host.clock());
    }
    sendOutlook();
    return round;
  }

  /**
   * Tells the front ends how far the level could rise, unless it already is the highest that this
   * node knows.
   */
  private void sendOutlook() {
    LevelOutlook outlook = level() < host.self().level() ? outlook() : null;
    if (outlook != null) {
      Notice notice = new Notice.Outlook(outlook);
      detector.live().stream()
          .filter(
              node ->
                  node.heartbeat.component() == Component.FRONTEND
                      && node.peer.level() >= notice.level())
          .forEach(node -> notify(node.peer.route(), notice));
    }
  }

  private @Nullable LevelOutlook outlook() {
    Membership membership = membership();
    Topology topology = store.topology();
    return membership == null || topology == null
        ? null
        : new LevelPlanner(detector, host.self(), topology).outlook(membership);
  }

  /** Where a node answers; else everywhere that it might. */
  private Set<Route> routes() {
    Set<Route> routes = new LinkedHashSet<>();
    Consumer<Route> add =
        route -> {
          ObservedNode observed = detector.live(route.name());
          if (!route.name().equals(host.self().name())) {
            routes.add(observed == null ? route : observed.peer.route());
          }
        };
    Topology topology = store.topology();
    if (topology != null) {
      topology
          .nodes()
          .forEach(
              place ->
                  place
                      .addresses()
                      .forEach(address -> add.accept(new Route(place.name(), address))));
    }
    Membership membership = membership();
    if (membership != null) {
      membership.members().forEach(next -> add.accept(new Route(next.name(), next.address())));
    }
    return routes;
  }

  private void sendBeacon(Route route) {
    boolean leading =
        coordinator != null && changer.obstacle().detail().isEmpty() && !changer.isStuck();
    Membership membership = membership();
    Topology topology = store.topology();
    long checkpoint =
        membership == null || topology == null ? 0 : membership.checkpointDue(topology);
    notify(
        route,
        new Notice.Beacon(
            round,
            clusterId(),
            version(),
            leading,
            detector.live(route.name()) != null,
            checkpoint,
            told));
  }

  @Override
  public void measure() {
    Membership membership = membership();
    Topology topology = store.topology();
    host.meters().level(Gauge.STORE_REACHABLE, topology != null && !store.hasFailed());
    if (membership != null && topology != null) {
      host.meters()
          .level(Gauge.SLOTS_TO_MOVE, membership.slots().slotsToMove(topology.partitions()));
      host.meters().partitions(ReplicaCounts.of(membership, topology, this::committedAt));
      List<Divergence> divergences = membership.divergences();
      host.meters().level(Gauge.LEVEL, membership.level());
      host.meters()
          .level(
              Gauge.DIVERGED_REPLICAS,
              divergences.stream()
                  .filter(found -> found.state() != Divergence.State.REPAIRED)
                  .count());
      host.meters()
          .level(
              Gauge.LAST_DIVERGENCE_MILLIS,
              divergences.stream().mapToLong(Divergence::timeMillis).max().orElse(0));
    }
  }

  private Optional<Long> committedAt(Member replica) {
    return Optional.ofNullable(detector.up(replica)).map(seen -> seen.replica().computed().epoch());
  }

  @Override
  public NodeStatus status() {
    NodeStatus status =
        coordinator == null
            ? statusWith(member ? "" : "not in the membership")
            : new NodeStatus(membership(), true, told.detail().isEmpty(), told.detail());
    return status.with(outlook());
  }
}
