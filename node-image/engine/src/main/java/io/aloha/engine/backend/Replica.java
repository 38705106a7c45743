package io.aloha.engine.backend;

import io.aloha.engine.execution.PartitionExecutor;
import io.aloha.engine.host.NodeClock;
import io.aloha.engine.host.NodeHost;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.StoredRecord;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A partition's state in memory: its open epochs, its data, and the results and exports that others
 * may still need.
 */
final class Replica {
  /**
   * Results for a front end, or exports for a partition. Each is kept until the horizon shows that
   * it has arrived.
   */
  record Output(long epoch, long receiver, Message message, int bytes) {}

  /** A step of a reshard waits no longer than this for readers of the history. */
  private static final long MAX_CALMING_MILLIS = 60_000;

  private final PartitionExecutor executor;
  private final NodeClock clock;
  private final long tightBytes;
  private final ArrayDeque<Output> yields = new ArrayDeque<>();
  private OpenEpochs open;
  private long yieldBytes;
  private long horizon;
  private long pinned = Long.MAX_VALUE;
  private long retentionMillis;
  private long historyStart;
  private boolean keepsHolds;
  private long changedEpoch;
  private long changedAt;
  private long timedEpoch = -1;
  private long timedAt;

  /** An empty replica at the end of {@code base}, ready to {@link #load} that epoch's keys. */
  Replica(
      int partition, Cap base, NodeHost host, long memoryLimitBytes, Consumer<Output> listener) {
    tightBytes = memoryLimitBytes - memoryLimitBytes / 4;
    clock = host.clock();
    changedAt = clock.elapsedMillis();
    Consumer<Output> keep = listener.andThen(this::keep);
    executor =
        new PartitionExecutor(
            partition,
            base,
            host.random().nextLong(),
            memoryLimitBytes / 4,
            host.workers(),
            new PartitionExecutor.Listener() {
              @Override
              public void computed(long frontEnd, DataMessage.Computed results) {
                keep.accept(
                    new Output(results.epoch(), frontEnd, results, results.results().length()));
              }

              @Override
              public void exported(int targetPartition, StoredRecord.Inputs exports) {
                keep.accept(
                    new Output(
                        exports.epoch(), targetPartition, exports, exports.exports().length()));
              }
            });
    open = new OpenEpochs(base, executor::commit);
    horizon = base.epoch();
  }

  private void keep(Output output) {
    yields.add(output);
    yieldBytes += output.bytes();
  }

  long usedBytes() {
    return executor.usedBytes() + yieldBytes;
  }

  void load(StoredRecord.Keys keys) {
    executor.load(keys);
  }

  void apply(Message record) {
    if (record instanceof StoredRecord.Inputs inputs) {
      executor.receive(inputs);
    } else if (record instanceof StoredRecord.Lost lost) {
      executor.lose(lost);
    } else {
      open.apply(record);
    }
    Message news = record instanceof Cap cap ? cap.known() : record;
    if (news instanceof StoredRecord.Commit commit) {
      horizon = Math.max(horizon, commit.horizon());
      collect();
    }
  }

  /**
   * Takes the present data for the end of a later epoch, as if those between had been empty. What
   * still waits for inputs aborts.
   */
  void skipTo(Cap base) {
    executor.loseAll(base.epoch());
    if (base.epoch() > committed().epoch()) {
      executor.commit(base, List.of());
    }
    executor.ownership().breakHistory(base.epoch());
    open = new OpenEpochs(base, executor::commit);
    horizon = Math.max(horizon, base.epoch());
    yields.clear();
    yieldBytes = 0;
    dropPast();
  }

  /** Sets how long past versions stay readable, and frees those that are older and not held. */
  void retain(long millis) {
    retentionMillis = millis;
    keepsHolds = true;
    collect();
  }

  void keepNoHistoryBefore(long epoch) {
    historyStart = epoch;
  }

  /** Keeps no past version until {@link #retain}, not even for a hold. */
  void dropPast() {
    retentionMillis = 0;
    keepsHolds = false;
    collect();
  }

  private void collect() {
    while (!yields.isEmpty() && yields.element().epoch() <= horizon) {
      yieldBytes -= yields.remove().bytes();
    }
    if (computed().epoch() != timedEpoch) {
      timedEpoch = computed().epoch();
      timedAt = clock.elapsedMillis();
    }
    if (executor.ownership().changedEpoch() != changedEpoch) {
      changedEpoch = executor.ownership().changedEpoch();
      changedAt = clock.elapsedMillis();
    }
    // Here, and not once a tick, since a replay has no ticks.
    long useless = usedBytes() >= tightBytes ? horizon : Math.min(horizon, historyStart);
    if (oldest().epoch() < useless) {
      executor.collect(useless, Long.MAX_VALUE, pinned);
    }
    executor.collect(
        Math.min(horizon, heldEpoch()),
        retentionMillis == 0 ? Long.MAX_VALUE : clusterMillis() - retentionMillis,
        pinned);
  }

  /** The cluster's time, which this node's own clock may be far from. */
  private long clusterMillis() {
    return computed().timeMillis() + clock.elapsedMillis() - timedAt;
  }

  private long heldEpoch() {
    return keepsHolds ? executor.holds().oldest(clusterMillis()) : Long.MAX_VALUE;
  }

  boolean hasChores() {
    return executor.ownership().hasChores(computed());
  }

  /** Whether a reshard can take its next step without failing a reader of the past. */
  boolean isCalm() {
    long changed = executor.ownership().changedEpoch();
    return !hasChores()
        && (oldest().epoch() >= changed
            || (Math.min(horizon, heldEpoch()) >= changed
                && changed == changedEpoch
                && clock.elapsedMillis() - changedAt
                    >= Math.min(retentionMillis, MAX_CALMING_MILLIS)));
  }

  /**
   * The oldest epoch that can be read. It is at or below the horizon, so nobody needs what was
   * yielded up to it.
   */
  Cap oldest() {
    return executor.timeline().oldest();
  }

  /** Reads all keys at the end of an epoch, whose versions stay until {@link #unpin}. */
  Supplier<StoredRecord.@Nullable Keys> pin(Cap cap, int chunkBytes) {
    pinned = cap.epoch();
    return executor.snapshot(pinned, chunkBytes);
  }

  void unpin() {
    pinned = Long.MAX_VALUE;
    collect();
  }

  Cap committed() {
    return open.committed();
  }

  /**
   * The newest epoch that it has computed, which trails the committed one while inputs are on their
   * way.
   */
  Cap computed() {
    return executor.timeline().newest();
  }

  /** The newest epoch of which it has anything. */
  long highestEpoch() {
    return Math.max(open.highestEpoch(), executor.highestInputEpoch());
  }

  /** A record of how far it has come. */
  StoredRecord.Commit progress() {
    return new StoredRecord.Commit(committed().epoch(), horizon);
  }

  OpenEpochs open() {
    return open;
  }

  Collection<Output> yields() {
    return yields;
  }

  PartitionExecutor executor() {
    return executor;
  }
}
