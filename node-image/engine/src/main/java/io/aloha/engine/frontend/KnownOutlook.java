package io.aloha.engine.frontend;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.LevelOutlook;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.engine.link.SilenceClock;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the epoch managers have lately told a front end about how far the level could rise. */
final class KnownOutlook {
  private final SilenceClock clock;
  private @Nullable LevelOutlook told;
  private long toldAt;

  KnownOutlook(SilenceClock clock) {
    this.clock = clock;
  }

  void told(LevelOutlook outlook) {
    told = outlook;
    toldAt = clock.now();
  }

  /**
   * An epoch manager tells only while it knows a higher level, so if none does, they hold it back.
   */
  LevelOutlook under(Membership membership) {
    if (membership.level() >= Levels.NEWEST) {
      return new LevelOutlook(membership.level(), List.of());
    }
    return told != null && clock.since(toldAt) <= clock.timeout()
        ? told
        : new LevelOutlook(
            membership.level(),
            membership.all(Component.EPOCH_MANAGER).stream().map(Member::name).toList());
  }

  /** Why a command of that level cannot run, and what to do; empty if it can. */
  String refusal(int needed, Membership membership) {
    if (membership.level() >= needed) {
      return "";
    }
    List<String> behind = under(membership).heldBackBy();
    return "needs level %d, and the cluster is at level %d; %sraise spec.level"
        .formatted(
            needed,
            membership.level(),
            behind.isEmpty()
                ? ""
                : "upgrade or start " + String.join(", ", behind) + ", and then ");
  }
}
