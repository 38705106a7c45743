package io.aloha.engine.frontend;

import static java.util.Objects.requireNonNull;

import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Slice;
import io.aloha.commands.transaction.OperationCursor;
import io.aloha.commands.transaction.Results;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The requests of one batch, and the partitions' results, which it deals back out in the order of
 * each request's operations.
 */
final class BatchResults implements Results {
  private final SlotMap slots;
  private final BitSet missing;
  private final @Nullable Decoder[] results;
  private final boolean silent;
  private final OperationCursor operation = new OperationCursor();
  private final Decoder result = new Decoder();
  private List<PendingRequest> requests;
  private int nextPartition;
  private int partitionsLeft;

  /** When the batch began its present stage, as a moment of the meters. */
  long stageAt;

  BatchResults(SlotMap slots, List<PendingRequest> requests, BitSet answering) {
    this.slots = slots;
    this.requests = requests;
    stageAt = requests.isEmpty() ? 0 : requests.get(0).arrivedAt;
    missing = answering;
    silent = answering.isEmpty();
    results = new Decoder[slots.partitions()];
  }

  void put(int partition, Slice computed) {
    results[partition] = computed.decoder();
    missing.clear(partition);
  }

  boolean isComplete() {
    return missing.isEmpty();
  }

  /** Hands over the requests. The batch goes on without them. */
  List<PendingRequest> takeRequests() {
    List<PendingRequest> taken = requests;
    requests = List.of();
    return taken;
  }

  /** Answers the request whose results come next. */
  void answer(PendingRequest request) {
    begin(request);
    request.connection.answer(request, this);
    while (!silent && advance()) {
      next();
    }
  }

  /** Steps over the next request's results, and says whether one of them is empty. */
  boolean skip(PendingRequest request) {
    begin(request);
    boolean empty = false;
    while (advance()) {
      empty |= !next().hasRemaining();
    }
    return empty;
  }

  /** A second cursor over the same results, from where this one stands. */
  BatchResults copy() {
    BatchResults copy = new BatchResults(slots, List.of(), new BitSet());
    for (int partition = 0; partition < results.length; partition++) {
      Decoder from = results[partition];
      if (from != null) {
        copy.put(partition, Slice.rest(from));
      }
    }
    return copy;
  }

  private void begin(PendingRequest request) {
    operation.over(request.transaction.operations());
    partitionsLeft = 0;
  }

  /** Moves to the request's next result, if it has one. */
  private boolean advance() {
    while (partitionsLeft == 0 && operation.next()) {
      nextPartition = PartitionSplitter.firstPartition(slots, operation);
      partitionsLeft = operation.results(slots.partitions());
    }
    return partitionsLeft > 0;
  }

  @Override
  public Decoder next() {
    if (!advance()) {
      throw new IllegalStateException("the transaction has no more results");
    }
    partitionsLeft--;
    return requireNonNull(results[nextPartition++]).sized(result);
  }

  @Override
  public int partitions() {
    return slots.partitions();
  }
}
