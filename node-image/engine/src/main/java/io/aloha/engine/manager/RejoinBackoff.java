package io.aloha.engine.manager;

import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.engine.link.SilenceClock;
import java.util.HashMap;
import java.util.Map;

/**
 * Keeps a node that fails again and again out for longer each time, since every change of
 * membership pauses the clients.
 */
final class RejoinBackoff {
  private static final int MAX_DOUBLINGS = 4;
  private static final int FORGIVE_TIMEOUTS = 32;

  private static final int REST_TIMEOUTS = 10;

  private record Failures(int count, long lastAt) {}

  private final SilenceClock clock;
  private final Map<String, Failures> failures = new HashMap<>();

  private long changedAt;

  RejoinBackoff(SilenceClock clock) {
    this.clock = clock;
  }

  /** Counts a failure for each member whose run is not in the next version. */
  void observe(Membership before, Membership after) {
    long now = clock.now();
    changedAt = now;
    failures
        .values()
        .removeIf(record -> now - record.lastAt() > FORGIVE_TIMEOUTS * clock.timeout());
    for (Member member : before.members()) {
      if (after
          .member(member.name())
          .filter(next -> next.incarnation() == member.incarnation())
          .isEmpty()) {
        failures.merge(
            member.name(), new Failures(1, now), (old, one) -> new Failures(old.count() + 1, now));
      }
    }
  }

  /** One failure costs nothing; the second costs a timeout, and each further one twice as much. */
  boolean admits(String name) {
    Failures record = failures.get(name);
    return record == null
        || record.count() < 2
        || clock.now() - record.lastAt()
            >= clock.timeout() << Math.min(record.count() - 2, MAX_DOUBLINGS);
  }

  /** Whether the membership has long been unchanged. */
  boolean isRested() {
    return clock.now() - changedAt >= REST_TIMEOUTS * clock.timeout();
  }
}
