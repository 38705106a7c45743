package io.aloha.engine.manager;

import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.engine.host.NodeClock;
import io.aloha.engine.host.Peer;
import io.aloha.engine.host.Route;
import io.aloha.engine.link.SilenceClock;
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
final class FailureDetector {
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

  private final SilenceClock clock;
  private final Peer self;
  private final Map<String, List<ObservedNode>> runs = new LinkedHashMap<>();
  private final Set<Route> refusing = new HashSet<>();
  private final Map<Long, Long> expectedSince = new HashMap<>();
  private final long firstRound;
  private long round;

  FailureDetector(SilenceClock clock, Peer self, RandomGenerator random) {
    this.clock = clock;
    this.self = self;
    // Random, so that an answer to an earlier run's beacon is not taken for a new one.
    firstRound = random.nextLong() >>> 24;
    round = firstRound;
  }

  /** Starts a round of beacons, and returns its number. */
  long nextRound() {
    for (List<ObservedNode> observedRuns : runs.values()) {
      observedRuns.removeIf(
          observed -> clock.since(observed.heardAt) > FORGET_TIMEOUTS * clock.timeout());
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
          member.incarnation(), before.getOrDefault(member.incarnation(), clock.now()));
    }
  }

  /** Records a heartbeat, and says whether it tells something new. */
  boolean heard(Peer peer, Notice.Heartbeat heartbeat) {
    long now = clock.now();
    ObservedNode observed = find(peer.name(), peer.incarnation());
    if (heartbeat.round() <= firstRound
        || heartbeat.round() > round
        || (observed != null && heartbeat.round() < observed.heartbeat.round())) {
      return false;
    }
    boolean news = observed == null || !isLive(observed) || differs(observed.heartbeat, heartbeat);
    if (observed == null) {
      observed = new ObservedNode(peer, heartbeat, now);
      runs.computeIfAbsent(peer.name(), name -> new ArrayList<>()).add(observed);
    } else if (!isLive(observed)) {
      observed.steadySince = now;
    }
    refusing.remove(peer.route());
    // A heartbeat that was on its way when the node died must not bring it back.
    observed.refused &= now - observed.refusedAt <= clock.settings().heartbeatMillis();
    observed.heartbeat = heartbeat;
    observed.heardAt = now;
    observed.clockOffsetMillis = heartbeat.wallMillis() - now;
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
    for (ObservedNode observed : runs.getOrDefault(route.name(), List.of())) {
      if (observed.peer.address().equals(route.address())) {
        observed.refused = true;
        observed.refusedAt = clock.now();
      }
    }
    return refusing.add(route);
  }

  private @Nullable ObservedNode find(String name, long incarnation) {
    for (ObservedNode observed : runs.getOrDefault(name, List.of())) {
      if (observed.peer.incarnation() == incarnation) {
        return observed;
      }
    }
    return null;
  }

  private boolean isLive(ObservedNode observed) {
    return !observed.refused && clock.now() - observed.heardAt <= clock.timeout();
  }

  /**
   * Whether the member is this node, or has answered for a whole timeout. Until then, what it and
   * others miss of each other may only be left over from its absence.
   */
  boolean isSteady(Member member) {
    ObservedNode observed = up(member);
    return member.name().equals(self.name())
        || (observed != null && clock.now() - observed.steadySince >= clock.timeout());
  }

  /** The newest run of that node that answers. */
  @Nullable ObservedNode live(String name) {
    List<ObservedNode> observedRuns = runs.getOrDefault(name, List.of());
    for (int i = observedRuns.size() - 1; i >= 0; i--) {
      if (isLive(observedRuns.get(i))) {
        return observedRuns.get(i);
      }
    }
    return null;
  }

  List<ObservedNode> live() {
    return runs.keySet().stream().flatMap(name -> Stream.ofNullable(live(name))).toList();
  }

  /** The member's own run, if it is the one that answers. */
  @Nullable ObservedNode up(Member member) {
    ObservedNode observed = live(member.name());
    return observed != null && observed.peer.incarnation() == member.incarnation()
        ? observed
        : null;
  }

  boolean isLeaving(Member member) {
    ObservedNode observed = up(member);
    return observed != null && observed.heartbeat.leaving();
  }

  State state(Member member) {
    if (member.name().equals(self.name())) {
      return member.incarnation() == self.incarnation() ? State.UP : State.RESTARTED;
    }
    ObservedNode live = live(member.name());
    if (live != null) {
      return live.peer.incarnation() == member.incarnation() ? State.UP : State.RESTARTED;
    }
    ObservedNode own = find(member.name(), member.incarnation());
    if (own != null ? own.refused : refusing.contains(new Route(member.name(), member.address()))) {
      return State.REFUSED;
    }
    long lastSign =
        own != null ? own.heardAt : expectedSince.getOrDefault(member.incarnation(), clock.now());
    return clock.since(lastSign) > clock.timeout() ? State.SILENT : State.UNKNOWN;
  }

  /** Whether the member is this node, and may have been paused when a live heartbeat was sent. */
  boolean hasJustWoken(Member member) {
    return member.name().equals(self.name()) && clock.since(0) <= clock.timeout();
  }

  /** How far the median of the members' clocks is ahead of this node's elapsed time. */
  long clockOffsetMillis(Membership membership, NodeClock own) {
    List<Long> offsets = new ArrayList<>(List.of(own.wallMillis() - clock.now()));
    for (Member member : membership.members()) {
      ObservedNode observed = up(member);
      if (observed != null) {
        offsets.add(observed.clockOffsetMillis);
      }
    }
    Collections.sort(offsets);
    return offsets.get((offsets.size() - 1) / 2);
  }
}
