package io.aloha.engine.frontend;

import io.aloha.commands.transaction.Database;
import io.aloha.engine.link.SilenceClock;
import io.aloha.engine.message.Notice;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** People's requests to the epoch manager, while it considers them. */
final class ManagerRequests {
  private record Pending(long sentAt, Consumer<Database.Verdict> done) {}

  private static final int PATIENCE_TIMEOUTS = 5;

  private final SilenceClock clock;
  private final Map<Long, Pending> pending = new LinkedHashMap<>();

  ManagerRequests(SilenceClock clock) {
    this.clock = clock;
  }

  void add(long request, Consumer<Database.Verdict> done) {
    pending.put(request, new Pending(clock.now(), done));
  }

  void answered(Notice.Verdict verdict) {
    finish(verdict.request(), new Database.Verdict(verdict.possible(), verdict.text()));
  }

  void tick() {
    for (Map.Entry<Long, Pending> entry : new LinkedHashMap<>(pending).entrySet()) {
      if (clock.since(entry.getValue().sentAt()) > PATIENCE_TIMEOUTS * clock.timeout()) {
        finish(
            entry.getKey(),
            new Database.Verdict(
                false, "the epoch manager did not answer; see aloha status before you try again"));
      }
    }
  }

  private void finish(long request, Database.Verdict verdict) {
    Pending waiting = pending.remove(request);
    if (waiting != null) {
      waiting.done().accept(verdict);
    }
  }
}
