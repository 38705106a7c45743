package io.aloha.engine.manager;

import io.aloha.engine.link.Watch;
import io.aloha.engine.membership.Agenda;
import io.aloha.engine.membership.Membership;
import io.aloha.engine.message.Notice;
import io.aloha.engine.transaction.Database;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A restorer's request, from its arrival to the membership version that grants it. */
final class RestoreDesk {
  private static final int PATIENCE_TIMEOUTS = 3;

  private record Pending(Notice.Restore request, Consumer<Notice.Verdict> answer, long askedAt) {}

  private final Watch watch;
  private @Nullable Pending pending;

  RestoreDesk(Watch watch) {
    this.watch = watch;
  }

  /** Takes the place of any earlier request. */
  void ask(Notice.Restore request, @Nullable Membership current, Consumer<Notice.Verdict> answer) {
    String refusal =
        current == null ? "the cluster has no membership yet" : refusal(request, current.agenda());
    if (refusal.isEmpty()) {
      pending = new Pending(request, answer, watch.now());
    } else {
      answer.accept(new Notice.Verdict(request.request(), false, refusal));
    }
  }

  private static String refusal(Notice.Restore request, Agenda agenda) {
    if (!agenda.isRestoring()) {
      return Database.NOT_RESTORING;
    }
    return request.finished() && request.attempt() != agenda.restore()
        ? "this connection is not the one that restores; begin again"
        : "";
  }

  void plan(Draft draft) {
    if (pending != null && watch.now() - pending.askedAt() > PATIENCE_TIMEOUTS * watch.timeout()) {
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
