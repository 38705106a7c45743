package io.aloha.engine.manager;

import io.aloha.engine.host.Host;
import io.aloha.engine.host.MembershipStore;
import io.aloha.engine.host.Meters.Level;
import io.aloha.engine.host.Peer;
import io.aloha.engine.host.Route;
import io.aloha.engine.host.Status;
import io.aloha.engine.link.ClusterNode;
import io.aloha.engine.link.Links;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.aloha.engine.membership.Role;
import io.aloha.engine.membership.Topology;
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
  private final Roll roll;
  private final Archive archive;
  private final RestoreDesk restores = new RestoreDesk(watch);
  private final Steward steward;
  private final Set<Route> retried = new HashSet<>();
  private final Map<Route, Long> dialedAt = new LinkedHashMap<>();
  private @Nullable Membership previous;
  private @Nullable Reign reign;
  private boolean member;
  private boolean news;
  private boolean toldServing;
  private long round;
  private long beaconAt;
  private long clockOffsetMillis;
  private Notice.Health told = new Notice.Health(false, "starting");

  public EpochManager(Host host, MembershipStore store) {
    super(host, Component.EPOCH_MANAGER);
    roll = new Roll(watch, host.self(), host.random());
    archive = new Archive(store, watch, this::version, this::documentsSeen);
    steward = new Steward(host, watch, roll, archive, restores, this::sendBeacons);
  }

  @Override
  public void start() {
    archive.poll();
  }

  /** The document decides which cluster this is, so nobody is heard before it has been read. */
  @Override
  protected boolean isListening() {
    return archive.topology() != null;
  }

  private void documentsSeen(MembershipStore.Documents documents) {
    Membership stored = documents.membership();
    if (stored == null) {
      if (membership() == null) {
        watch.apply(documents.topology().settings());
      }
    } else if (isForeign(stored.clusterId())) {
      throw foreign(stored.clusterId());
    } else {
      adopt(stored);
    }
    news = true;
  }

  @Override
  protected void adopted(Membership next, @Nullable Links links) {
    steward.adopted(previous, next);
    member = links != null;
    reign = null;
    if (links != null && links.self().role() == Role.PRIMARY) {
      host.events().info("membership " + next.version() + ": " + next.cause());
      clockOffsetMillis = roll.clockOffsetMillis(next, host.clock());
      reign =
          new Reign(
              links,
              previous,
              steward.shortVolumes(),
              () -> watch.now() + clockOffsetMillis,
              watch,
              host.meters());
      roll.live().forEach(sighting -> announceTo(sighting.peer.route()));
    }
    restores.adopted(next);
    previous = next;
    news = true;
  }

  @Override
  protected void handle(Member sender, Message message, byte[] encoded) {
    if (reign == null || !reign.handle(sender, message)) {
      throw unexpected(sender, message);
    }
  }

  @Override
  protected void notice(Peer sender, Notice notice) {
    if (notice instanceof Notice.Heartbeat heartbeat) {
      heard(sender, heartbeat);
    } else if (notice instanceof Notice.Force force) {
      watch.atOneMoment(
          () -> steward.force(force, membership(), answer -> notify(sender.route(), answer)));
    } else if (notice instanceof Notice.Restore restore) {
      restores.ask(restore, membership(), answer -> notify(sender.route(), answer));
      news = true;
    }
  }

  private void heard(Peer sender, Notice.Heartbeat heartbeat) {
    if (isForeign(heartbeat.clusterId())) {
      if (archive.storedVersion() > 0) {
        notify(sender.route(), new Notice.Foreign(sender.incarnation(), clusterId()));
      }
      return;
    }
    if (heartbeat.version() < version()) {
      announceTo(sender.route());
    }
    news |= roll.heard(sender, heartbeat) || steward.isWaiting();
  }

  @Override
  public void closed(Route route, boolean refused) {
    super.closed(route, refused);
    if (refused) {
      news |= roll.refused(route);
    } else if (dialedAt.containsKey(route) && retried.add(route)) {
      // Dialing again at once turns a dead process into a refusal, which needs no timeout.
      sendBeacon(route);
    }
  }

  @Override
  public void tick() {
    super.tick();
    if (reign != null) {
      reign.tick();
    }
    if (watch.now() - beaconAt >= watch.settings().heartbeatMillis()) {
      sendBeacons();
      news = true;
    }
    archive.poll();
  }

  @Override
  public void flush() {
    if (reign != null) {
      reign.flush();
    }
    Topology topology = archive.topology();
    if (topology == null) {
      return;
    }
    if (news) {
      news = false;
      archive.poll();
      watch.atOneMoment(() -> steward.act(membership(), topology, suspects(), isLeaving()));
      tellIfChanged();
    } else if (reign != null && reign.isServing() != toldServing) {
      tellIfChanged();
    }
  }

  @Override
  public long flushDelayMillis() {
    return reign == null ? Long.MAX_VALUE : reign.flushDelayMillis();
  }

  private void tellIfChanged() {
    toldServing = reign != null && reign.isServing();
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
    Topology topology = archive.topology();
    if (!steward.obstacle().detail().isEmpty() || topology == null) {
      return steward.obstacle();
    }
    if (membership == null || reign == null) {
      return new Notice.Health(false, "waiting for the primary epoch manager");
    }
    if (steward.isWaiting()) {
      return new Notice.Health(
          false,
          archive.hasFailed()
              ? "a change waits for the membership store"
              : "the membership is changing");
    }
    return new Notice.Health(
        false, reign.isServing() ? Shortfall.of(membership, topology) : "recovering");
  }

  /** Calls every wanted or answering node, and returns the round's number. */
  private long sendBeacons() {
    round = roll.nextRound();
    beaconAt = watch.now();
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
      if (roll.live(route.name()) != null) {
        dialedAt.put(route, beaconAt);
      } else if (watch.since(since) > 2 * watch.timeout()) {
        dialedAt.put(route, beaconAt);
        redial(route);
      }
      sendBeacon(route);
    }
    Membership membership = membership();
    if (membership != null && reign != null) {
      clockOffsetMillis = roll.clockOffsetMillis(membership, host.clock());
    }
    return round;
  }

  /** Where a node answers; else everywhere that it might. */
  private Set<Route> routes() {
    Set<Route> routes = new LinkedHashSet<>();
    Consumer<Route> add =
        route -> {
          Sighting sighting = roll.live(route.name());
          if (!route.name().equals(host.self().name())) {
            routes.add(sighting == null ? route : sighting.peer.route());
          }
        };
    Topology topology = archive.topology();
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
    boolean leading = reign != null && steward.obstacle().detail().isEmpty() && !steward.isStuck();
    Membership membership = membership();
    Topology topology = archive.topology();
    long checkpoint =
        membership == null || topology == null ? 0 : membership.checkpointDue(topology);
    notify(
        route,
        new Notice.Beacon(
            round,
            clusterId(),
            version(),
            leading,
            roll.live(route.name()) != null,
            checkpoint,
            told));
  }

  @Override
  public void measure() {
    Membership membership = membership();
    Topology topology = archive.topology();
    host.meters().level(Level.STORE_REACHABLE, topology != null && !archive.hasFailed());
    if (membership != null && topology != null) {
      host.meters()
          .level(Level.SLOTS_TO_MOVE, membership.slots().slotsToMove(topology.partitions()));
      host.meters().partitions(Census.of(membership, topology, this::committedAt));
    }
  }

  private Optional<Long> committedAt(Member replica) {
    return Optional.ofNullable(roll.up(replica)).map(seen -> seen.replica().computed().epoch());
  }

  @Override
  public Status status() {
    return reign == null
        ? statusWith(member ? "" : "not in the membership")
        : new Status(membership(), true, told.detail().isEmpty(), told.detail());
  }
}
