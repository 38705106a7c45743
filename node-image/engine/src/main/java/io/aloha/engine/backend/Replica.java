package io.aloha.engine.backend;

import io.aloha.engine.execution.PartitionExecutor;
import io.aloha.engine.host.NodeHost;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.StoredRecord;
import java.util.List;
import java.util.function.Consumer;

/**
 * A partition's state in memory. It turns log records into committed epochs, and has them computed.
 */
final class Replica {
  private final RetainedOutputs outputs;
  private final PartitionExecutor executor;
  private final HistoryRetention history;
  private OpenEpochs open;

  /** An empty replica at the end of {@code base}, ready to {@link #load} that epoch's keys. */
  Replica(
      int partition,
      Cap base,
      NodeHost host,
      long memoryLimitBytes,
      Consumer<EpochOutput> listener) {
    long tightBytes = memoryLimitBytes - memoryLimitBytes / 4;
    outputs = new RetainedOutputs(listener);
    executor =
        new PartitionExecutor(
            partition,
            base,
            host.random().nextLong(),
            memoryLimitBytes / 4,
            host.workers(),
            outputs);
    history = new HistoryRetention(executor, host.clock(), () -> usedBytes() >= tightBytes);
    open = new OpenEpochs(base, executor::commit);
  }

  long usedBytes() {
    return executor.usedBytes() + outputs.usedBytes();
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
      history.advanceHorizon(commit.horizon());
      outputs.dropThrough(history.horizon());
      history.collect();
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
    history.advanceHorizon(base.epoch());
    outputs.dropThrough(Long.MAX_VALUE);
    history.dropPast();
  }

  /**
   * Frees the outputs that were made after the horizon had already passed them, as in a catch-up.
   */
  void dropDeliveredOutputs() {
    outputs.dropThrough(history.horizon());
  }

  /** Whether a reshard has work for it that only further epochs can finish. */
  boolean hasReshardWork() {
    return executor.ownership().hasPendingWork(computed());
  }

  /**
   * The oldest epoch that can be read. It is at or below the horizon, so nobody needs the outputs
   * up to it.
   */
  Cap oldest() {
    return executor.timeline().oldest();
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
    return new StoredRecord.Commit(committed().epoch(), history.horizon());
  }

  OpenEpochs open() {
    return open;
  }

  RetainedOutputs outputs() {
    return outputs;
  }

  HistoryRetention history() {
    return history;
  }

  PartitionExecutor executor() {
    return executor;
  }
}
