package io.aloha.engine.manager;

import io.aloha.cluster.membership.Divergence;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.engine.link.SilenceClock;
import io.aloha.engine.message.Notice;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A person's choice of a replica, from its arrival to the membership version that carries it out.
 */
final class KeepRequests {
  private static final int PATIENCE_TIMEOUTS = 3;

  private record Pending(String node, Runnable confirm, long askedAt) {}

  private final SilenceClock clock;
  private final FailureDetector detector;
  private @Nullable Pending pending;

  KeepRequests(SilenceClock clock, FailureDetector detector) {
    this.clock = clock;
    this.detector = detector;
  }

  /** A confirmed request takes the place of any earlier one. */
  void ask(Notice.Keep request, Membership current, Consumer<Notice.Verdict> answer) {
    DisputeResolution choice = DisputeResolution.of(request.node(), current, detector);
    if (!choice.refusal().isEmpty()) {
      answer.accept(new Notice.Verdict(request.request(), false, choice.refusal()));
      return;
    }
    String effect =
        "a copy of %s replaces the data of %s"
            .formatted(
                request.node(),
                choice.overwritten().stream()
                    .map(Divergence::node)
                    .collect(Collectors.joining(" and ")));
    Runnable confirm = () -> answer.accept(new Notice.Verdict(request.request(), true, effect));
    if (request.confirmed()) {
      pending = new Pending(request.node(), confirm, clock.now());
    } else {
      confirm.run();
    }
  }

  /** The replica that the next draft is to keep, if any. */
  @Nullable String chosen() {
    if (pending != null && clock.now() - pending.askedAt() > PATIENCE_TIMEOUTS * clock.timeout()) {
      pending = null;
    }
    return pending == null ? null : pending.node();
  }

  void adopted(Membership next) {
    Member kept = pending == null ? null : next.member(pending.node()).orElse(null);
    if (pending != null
        && kept != null
        && kept.role().inSync()
        && next.divergences().stream()
            .noneMatch(found -> found.isDisputed() && found.partition() == kept.partition())) {
      pending.confirm().run();
      pending = null;
    }
  }
}
