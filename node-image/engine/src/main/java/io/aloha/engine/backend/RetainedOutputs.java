package io.aloha.engine.backend;

import io.aloha.engine.execution.PartitionExecutor;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.StoredRecord;
import java.util.ArrayDeque;
import java.util.function.Consumer;

/**
 * The outputs that may not have arrived yet. Every replica keeps them until the horizon has passed
 * their epoch, so that whichever becomes the primary can send them again.
 */
final class RetainedOutputs implements PartitionExecutor.Listener {
  private final Consumer<EpochOutput> listener;
  private final ArrayDeque<EpochOutput> outputs = new ArrayDeque<>();
  private long bytes;

  /** The listener hears of each output as it is made. */
  RetainedOutputs(Consumer<EpochOutput> listener) {
    this.listener = listener;
  }

  @Override
  public void computed(long frontEnd, DataMessage.Computed results) {
    add(new EpochOutput(results.epoch(), frontEnd, results, results.results().length()));
  }

  @Override
  public void exported(int targetPartition, StoredRecord.Inputs exports) {
    add(new EpochOutput(exports.epoch(), targetPartition, exports, exports.exports().length()));
  }

  private void add(EpochOutput output) {
    listener.accept(output);
    outputs.add(output);
    bytes += output.bytes();
  }

  void dropThrough(long epoch) {
    while (!outputs.isEmpty() && outputs.element().epoch() <= epoch) {
      bytes -= outputs.remove().bytes();
    }
  }

  void forEach(Consumer<EpochOutput> action) {
    outputs.forEach(action);
  }

  long usedBytes() {
    return bytes;
  }
}
