package io.aloha.engine.manager;

import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.RequestProgress;
import io.aloha.commands.transaction.Database;
import io.aloha.engine.link.SilenceClock;
import io.aloha.engine.message.Notice;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A restorer's request, from its arrival to the membership version that grants it. */
final class RestoreRequests {
  private static final int PATIENCE_TIMEOUTS = 3;

  private record Pending(Notice.Restore request, Consumer<Notice.Verdict> answer, long askedAt) {}

  private final SilenceClock clock;
  private @Nullable Pending pending;

  RestoreRequests(SilenceClock clock) {
    this.clock = clock;
  }

  /** Takes the place of any earlier request. */
  void ask(Notice.Restore request, @Nullable Membership current, Consumer<Notice.Verdict> answer) {
    String refusal =
        current == null ? "the cluster has no membership yet" : refusal(request, current.agenda());
    if (refusal.isEmpty()) {
      pending = new Pending(request, answer, clock.now());
    } else {
      answer.accept(new Notice.Verdict(request.request(), false, refusal));
    }
  }

  private static String refusal(Notice.Restore request, RequestProgress agenda) {
    if (!agenda.isRestoring()) {
      return Database.NOT_RESTORING;
    }
    return request.finished() && request.attempt() != agenda.restore()
        ? "this connection is not the one that restores; begin again"
        : "";
  }

  void plan(MembershipDraft draft) {
    if (pending != null && clock.now() - pending.askedAt() > PATIENCE_TIMEOUTS * clock.timeout()) {
      pending = null;
    }
    if (pending != null && refusal(pending.request(), draft.agenda()).isEmpty()) {
      Notice.Restore request = pending.request();
      draft.set(
          draft
              .agenda()
              .withRestore(request.finished() ? 0 : request.attempt(), request.afterEpoch()),
          request.finished() ? "the restore is complete" : "a restore begins");
    }
  }

  /** Call it once the front ends have been told of the version. */
  void adopted(Membership next) {
    if (pending != null
        && next.agenda().restore()
            == (pending.request().finished() ? 0 : pending.request().attempt())) {
      pending.answer().accept(new Notice.Verdict(pending.request().request(), true, ""));
      pending = null;
    }
  }
}
