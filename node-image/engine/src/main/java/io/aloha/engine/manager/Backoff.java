package io.aloha.engine.manager;

import io.aloha.engine.link.Watch;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import java.util.HashMap;
import java.util.Map;

/**
 * Keeps a node that fails again and again out for longer each time, since every change of
 * membership pauses the clients.
 */
final class Backoff {
  private static final int MAX_DOUBLINGS = 4;
  private static final int FORGIVE_TIMEOUTS = 32;

  private static final int REST_TIMEOUTS = 10;

  private record Failures(int count, long lastAt) {}

  private final Watch watch;
  private final Map<String, Failures> failures = new HashMap<>();

  private long changedAt;

  Backoff(Watch watch) {
    this.watch = watch;
  }

  /** Counts a failure for each member whose run is not in the next version. */
  void observe(Membership before, Membership after) {
    long now = watch.now();
    changedAt = now;
    failures
        .values()
        .removeIf(record -> now - record.lastAt() > FORGIVE_TIMEOUTS * watch.timeout());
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
        || watch.now() - record.lastAt()
            >= watch.timeout() << Math.min(record.count() - 2, MAX_DOUBLINGS);
  }

  /** Whether the membership has long been unchanged. */
  boolean isRested() {
    return watch.now() - changedAt >= REST_TIMEOUTS * watch.timeout();
  }
}
