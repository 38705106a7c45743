package io.aloha.tools.demo;

import io.aloha.cluster.HaltException;
import org.jspecify.annotations.Nullable;

/**
 * A run of one client's transfers, as the client saw them. Each also increments the journal's key,
 * which later tells whether a transfer that got no answer took effect. Such a transfer ends the
 * run, so there is at most one.
 */
final class TransferJournal {
  private final String key;
  private final long[] changes;
  private long acknowledged;
  private @Nullable DemoTransfer unanswered;

  TransferJournal(String key, int accounts) {
    this.key = key;
    changes = new long[accounts];
  }

  String key() {
    return key;
  }

  synchronized void sent(DemoTransfer transfer) {
    unanswered = transfer;
  }

  synchronized void acknowledge() {
    if (unanswered != null) {
      unanswered.applyTo(changes);
      acknowledged++;
      unanswered = null;
    }
  }

  /** The database said that the transfer did not run, and is held to that. */
  synchronized void refused() {
    unanswered = null;
  }

  /**
   * Adds the run's effect to {@code balances}, given the count that the database holds. An
   * unanswered transfer that has been seen once must never vanish.
   */
  synchronized void settle(long stored, long[] balances) {
    if (stored == acknowledged + 1) {
      acknowledge();
    }
    if (stored != acknowledged) {
      throw new HaltException(
          "check failed: %s counts %d transfers, but %d were acknowledged"
              .formatted(key, stored, acknowledged));
    }
    for (int account = 0; account < changes.length; account++) {
      balances[account] += changes[account];
    }
  }
}
