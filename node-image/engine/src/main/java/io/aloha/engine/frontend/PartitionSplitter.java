package io.aloha.engine.frontend;

import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.Slice;
import io.aloha.commands.transaction.EncodedTransaction;
import io.aloha.commands.transaction.JointRouting;
import io.aloha.commands.transaction.OperationCursor;
import io.aloha.commands.transaction.Operations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Sorts the operations of many transactions into one buffer for each partition. */
final class PartitionSplitter {
  /**
   * A batch is sent once it is this large, so that the back ends start on it while the next is
   * built.
   */
  private static final int BATCH_BYTES = 256 << 10;

  private final SlotMap slots;
  private final boolean stamping;
  private final Encoder[] buffers;
  private final int[] lastRequest;
  private final OperationCursor operation = new OperationCursor();
  private List<PendingRequest> requests = new ArrayList<>();
  private BitSet answering = new BitSet();
  private long bytes;

  /**
   * With {@code stamping}, each operation is preceded by its distance in versions from the one
   * before it in its buffer.
   */
  PartitionSplitter(SlotMap slots, boolean stamping) {
    this.slots = slots;
    this.stamping = stamping;
    buffers = new Encoder[slots.partitions()];
    Arrays.setAll(buffers, partition -> new Encoder());
    lastRequest = new int[buffers.length];
  }

  boolean isEmpty() {
    return requests.isEmpty();
  }

  boolean isFull() {
    return bytes >= BATCH_BYTES;
  }

  /** Says whether the request has no results. */
  boolean add(PendingRequest request) {
    boolean blind = true;
    int step = 0;
    int marked = -1;
    for (operation.over(request.transaction.operations()); operation.next(); ) {
      int address = operation.address();
      int first = firstPartition(slots, operation);
      int end = first + (Operations.isEverywhere(address) ? buffers.length : 1);
      if (Operations.isJoint(address)) {
        addJoint(JointRouting.resolve(step++, operation.body(), slots));
      } else {
        for (int partition = first; partition < end; partition++) {
          operation.copyTo(begin(partition));
        }
      }
      if (!Operations.isSilent(address) && (first != marked || end > first + 1)) {
        blind = false;
        marked = first;
        answering.set(first, end);
      }
    }
    bytes += request.transaction.operations().length;
    requests.add(request);
    return blind;
  }

  private void addJoint(JointRouting routing) {
    Decoder body = operation.body();
    for (int partition : routing.participants()) {
      Encoder out = begin(partition).u16(operation.address());
      int start = out.beginSized();
      routing.write(out);
      out.raw(body.array(), body.position(), body.remaining()).endSized(start);
    }
  }

  private Encoder begin(int partition) {
    if (stamping) {
      buffers[partition].number(requests.size() - lastRequest[partition]);
      lastRequest[partition] = requests.size();
    }
    return buffers[partition];
  }

  /** Whether any operation of the transaction goes to one of those partitions. */
  boolean touches(EncodedTransaction transaction, BitSet partitions) {
    if (partitions.isEmpty()) {
      return false;
    }
    for (operation.over(transaction.operations()); operation.next(); ) {
      boolean touches =
          Operations.isJoint(operation.address())
              ? JointRouting.resolve(0, operation.body(), slots).participants().stream()
                  .anyMatch(partitions::get)
              : Operations.isEverywhere(operation.address())
                  || partitions.get(firstPartition(slots, operation));
      if (touches) {
        return true;
      }
    }
    return false;
  }

  /** The partitions that have operations. */
  List<Integer> partitions() {
    List<Integer> touched = new ArrayList<>();
    for (int partition = 0; partition < buffers.length; partition++) {
      if (buffers[partition].size() > 0) {
        touched.add(partition);
      }
    }
    return touched;
  }

  /** Valid until {@link #take}. */
  Slice operations(int partition) {
    return Slice.of(buffers[partition]);
  }

  /** Hands over the requests, and starts afresh. */
  BatchResults take() {
    BatchResults answers = new BatchResults(slots, requests, answering);
    requests = new ArrayList<>();
    answering = new BitSet();
    bytes = 0;
    Arrays.fill(lastRequest, 0);
    for (Encoder buffer : buffers) {
      buffer.clear();
    }
    return answers;
  }

  /** The partition that gives the operation's first result. */
  static int firstPartition(SlotMap slots, OperationCursor operation) {
    int slot = operation.answeringSlot();
    return slot == Operations.EVERY_PARTITION ? 0 : slots.partitionOf(slot);
  }
}
