package io.aloha.engine.manager;

import io.aloha.engine.host.Clock;
import io.aloha.engine.host.Peer;
import io.aloha.engine.host.Route;
import io.aloha.engine.link.Watch;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.aloha.engine.message.Notice;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The failure detector: who answers this epoch manager's beacons. A refusal or a new incarnation is
 * evidence; silence needs a timeout.
 */
final class Roll {
  /** What is known of a member. */
  enum State {
    UP,
    /** Not heard lately, but not yet for a whole timeout. */
    UNKNOWN,
    RESTARTED,
    REFUSED,
    SILENT;

    boolean isGone() {
      return this != UP && this != UNKNOWN;
    }
  }

  private static final int FORGET_TIMEOUTS = 10;

  private final Watch watch;
  private final Peer self;
  private final Map<String, List<Sighting>> runs = new LinkedHashMap<>();
  private final Set<Route> refusing = new HashSet<>();
  private final Map<Long, Long> expectedSince = new HashMap<>();
  private final long firstRound;
  private long round;

  Roll(Watch watch, Peer self, RandomGenerator random) {
    this.watch = watch;
    this.self = self;
    // Random, so that an answer to an earlier run's beacon is not taken for a new one.
    firstRound = random.nextLong() >>> 24;
    round = firstRound;
  }

  /** Starts a round of beacons, and returns its number. */
  long nextRound() {
    for (List<Sighting> sightings : runs.values()) {
      sightings.removeIf(
          sighting -> watch.since(sighting.heardAt) > FORGET_TIMEOUTS * watch.timeout());
    }
    runs.values().removeIf(List::isEmpty);
    return ++round;
  }

  /** Gives members that were never heard a whole timeout from now. */
  void expect(Membership membership) {
    Map<Long, Long> before = new HashMap<>(expectedSince);
    expectedSince.clear();
    for (Member member : membership.members()) {
      expectedSince.put(
          member.incarnation(), before.getOrDefault(member.incarnation(), watch.now()));
    }
  }

  /** Records a heartbeat, and says whether it tells something new. */
  boolean heard(Peer peer, Notice.Heartbeat heartbeat) {
    long now = watch.now();
    Sighting sighting = find(peer.name(), peer.incarnation());
    if (heartbeat.round() <= firstRound
        || heartbeat.round() > round
        || (sighting != null && heartbeat.round() < sighting.heartbeat.round())) {
      return false;
    }
    boolean news = sighting == null || !isLive(sighting) || differs(sighting.heartbeat, heartbeat);
    if (sighting == null) {
      sighting = new Sighting(peer, heartbeat, now);
      runs.computeIfAbsent(peer.name(), name -> new ArrayList<>()).add(sighting);
    } else if (!isLive(sighting)) {
      sighting.steadySince = now;
    }
    refusing.remove(peer.route());
    // A heartbeat that was on its way when the node died must not bring it back.
    sighting.refused &= now - sighting.refusedAt <= watch.settings().heartbeatMillis();
    sighting.heartbeat = heartbeat;
    sighting.heardAt = now;
    sighting.clockOffsetMillis = heartbeat.wallMillis() - now;
    return news;
  }

  private static boolean differs(Notice.Heartbeat before, Notice.Heartbeat after) {
    return before.version() != after.version()
        || before.leaving() != after.leaving()
        || (before.replica() != null
            && after.replica() != null
            && before.replica().progress() != after.replica().progress());
  }

  /** Records a refusal, and says whether it is new. */
  boolean refused(Route route) {
    for (Sighting sighting : runs.getOrDefault(route.name(), List.of())) {
      if (sighting.peer.address().equals(route.address())) {
        sighting.refused = true;
        sighting.refusedAt = watch.now();
      }
    }
    return refusing.add(route);
  }

  private @Nullable Sighting find(String name, long incarnation) {
    for (Sighting sighting : runs.getOrDefault(name, List.of())) {
      if (sighting.peer.incarnation() == incarnation) {
        return sighting;
      }
    }
    return null;
  }

  private boolean isLive(Sighting sighting) {
    return !sighting.refused && watch.now() - sighting.heardAt <= watch.timeout();
  }

  /**
   * Whether the member is this node, or has answered for a whole timeout. Until then, what it and
   * others miss of each other may only be left over from its absence.
   */
  boolean isSteady(Member member) {
    Sighting sighting = up(member);
    return member.name().equals(self.name())
        || (sighting != null && watch.now() - sighting.steadySince >= watch.timeout());
  }

  /** The newest run of that node that answers. */
  @Nullable Sighting live(String name) {
    List<Sighting> sightings = runs.getOrDefault(name, List.of());
    for (int i = sightings.size() - 1; i >= 0; i--) {
      if (isLive(sightings.get(i))) {
        return sightings.get(i);
      }
    }
    return null;
  }

  List<Sighting> live() {
    return runs.keySet().stream().flatMap(name -> Stream.ofNullable(live(name))).toList();
  }

  /** The member's own run, if it is the one that answers. */
  @Nullable Sighting up(Member member) {
    Sighting sighting = live(member.name());
    return sighting != null && sighting.peer.incarnation() == member.incarnation()
        ? sighting
        : null;
  }

  boolean isLeaving(Member member) {
    Sighting sighting = up(member);
    return sighting != null && sighting.heartbeat.leaving();
  }

  State state(Member member) {
    if (member.name().equals(self.name())) {
      return member.incarnation() == self.incarnation() ? State.UP : State.RESTARTED;
    }
    Sighting live = live(member.name());
    if (live != null) {
      return live.peer.incarnation() == member.incarnation() ? State.UP : State.RESTARTED;
    }
    Sighting own = find(member.name(), member.incarnation());
    if (own != null ? own.refused : refusing.contains(new Route(member.name(), member.address()))) {
      return State.REFUSED;
    }
    long lastSign =
        own != null ? own.heardAt : expectedSince.getOrDefault(member.incarnation(), watch.now());
    return watch.since(lastSign) > watch.timeout() ? State.SILENT : State.UNKNOWN;
  }

  /** Whether the member is this node, and may have been paused when a live heartbeat was sent. */
  boolean hasJustWoken(Member member) {
    return member.name().equals(self.name()) && watch.since(0) <= watch.timeout();
  }

  /** How far the median of the members' clocks is ahead of this node's elapsed time. */
  long clockOffsetMillis(Membership membership, Clock clock) {
    List<Long> offsets = new ArrayList<>(List.of(clock.wallMillis() - watch.now()));
    for (Member member : membership.members()) {
      Sighting sighting = up(member);
      if (sighting != null) {
        offsets.add(sighting.clockOffsetMillis);
      }
    }
    Collections.sort(offsets);
    return offsets.get((offsets.size() - 1) / 2);
  }
}
