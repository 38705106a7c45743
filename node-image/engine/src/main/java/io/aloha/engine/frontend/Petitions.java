package io.aloha.engine.frontend;

import io.aloha.engine.link.Watch;
import io.aloha.engine.message.Notice;
import io.aloha.engine.transaction.Database;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** People's requests to the epoch manager, while it considers them. */
final class Petitions {
  private record Pending(long sentAt, Consumer<Database.Verdict> done) {}

  private static final int PATIENCE_TIMEOUTS = 5;

  private final Watch watch;
  private final Map<Long, Pending> pending = new LinkedHashMap<>();

  Petitions(Watch watch) {
    this.watch = watch;
  }

  void add(long request, Consumer<Database.Verdict> done) {
    pending.put(request, new Pending(watch.now(), done));
  }

  void answered(Notice.Verdict verdict) {
    finish(verdict.request(), new Database.Verdict(verdict.possible(), verdict.text()));
  }

  void tick() {
    for (Map.Entry<Long, Pending> entry : new LinkedHashMap<>(pending).entrySet()) {
      if (watch.since(entry.getValue().sentAt()) > PATIENCE_TIMEOUTS * watch.timeout()) {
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
