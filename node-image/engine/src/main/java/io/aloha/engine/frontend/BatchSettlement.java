package io.aloha.engine.frontend;

import io.aloha.cluster.membership.Membership;
import io.aloha.engine.message.RecoveryMessage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Decides which of one front end's batches the open epochs keep: the longest prefix that is whole
 * on every in-sync replica, but never more than a cap that one of them holds. Anything acknowledged
 * is whole and inside every such cap, so it stays.
 */
final class BatchSettlement {
  private record BatchId(long epoch, long number) {}

  private final Membership membership;
  private final RecoveryMessage.Settle order;
  private final Map<BatchId, Integer> copiesMissing = new HashMap<>();
  private int awaited;

  BatchSettlement(Membership membership, RecoveryMessage.Settle order) {
    this.membership = membership;
    this.order = order;
    awaited = membership.inSync().size();
  }

  /** Takes one replica's answer, and gives the verdict after the last. */
  Optional<RecoveryMessage.Settled> add(RecoveryMessage.Holdings holdings) {
    for (RecoveryMessage.Held held : holdings.parts()) {
      int copies =
          held.partitions().stream()
              .mapToInt(partition -> membership.inSync(partition).size())
              .sum();
      BatchId id = new BatchId(held.epoch(), held.batch());
      copiesMissing.put(id, copiesMissing.getOrDefault(id, copies) - 1);
    }
    if (--awaited > 0) {
      return Optional.empty();
    }
    List<Long> lastBatches = new ArrayList<>();
    long last = order.lastCommitted();
    for (RecoveryMessage.Limit limit : order.epochs()) {
      last = endOfPrefix(limit, last);
      lastBatches.add(last);
    }
    return Optional.of(new RecoveryMessage.Settled(order.frontEnd(), lastBatches));
  }

  private long endOfPrefix(RecoveryMessage.Limit limit, long lastKept) {
    long last = lastKept;
    while (last < limit.lastBatch() && isWhole(limit.epoch(), last + 1)) {
      last++;
    }
    return last;
  }

  private boolean isWhole(long epoch, long number) {
    return copiesMissing.getOrDefault(new BatchId(epoch, number), 1) == 0;
  }
}
