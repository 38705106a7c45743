package io.aloha.engine.frontend;

import io.aloha.engine.membership.SlotMap;
import io.aloha.engine.transaction.Operations;
import io.aloha.engine.transaction.Transaction;
import io.aloha.engine.wire.Decoder;
import io.aloha.engine.wire.Encoder;
import io.aloha.engine.wire.Slice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Sorts the operations of many transactions into one buffer for each partition. */
final class Splitter {
  /**
   * A batch is sent once it is this large, so that the back ends start on it while the next is
   * built.
   */
  private static final int BATCH_BYTES = 256 << 10;

  private final SlotMap slots;
  private final boolean stamping;
  private final Encoder[] buffers;
  private final int[] lastRequest;
  private final Decoder in = new Decoder();
  private List<Request> requests = new ArrayList<>();
  private BitSet answering = new BitSet();
  private long bytes;

  /**
   * With {@code stamping}, each operation is preceded by its distance in versions from the one
   * before it in its buffer.
   */
  Splitter(SlotMap slots, boolean stamping) {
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

  void add(Request request) {
    byte[] operations = request.transaction.operations();
    in.wrap(operations, 0, operations.length);
    while (in.hasRemaining()) {
      int start = in.position();
      int address = skipOperation(in);
      int first = firstPartition(slots, address);
      for (int partition = first; partition < first + partitionCount(slots, address); partition++) {
        if (stamping) {
          buffers[partition].number(requests.size() - lastRequest[partition]);
          lastRequest[partition] = requests.size();
        }
        buffers[partition].raw(operations, start, in.position() - start);
        if (!Operations.isSilent(address)) {
          answering.set(partition);
        }
      }
    }
    bytes += operations.length;
    requests.add(request);
  }

  /** Whether any operation of the transaction goes to one of those partitions. */
  boolean touches(Transaction transaction, BitSet partitions) {
    if (partitions.isEmpty()) {
      return false;
    }
    in.wrap(transaction.operations(), 0, transaction.operations().length);
    while (in.hasRemaining()) {
      int address = skipOperation(in);
      if (Operations.isEverywhere(address) || partitions.get(firstPartition(slots, address))) {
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
  Answers take() {
    Answers answers = new Answers(slots, requests, answering);
    requests = new ArrayList<>();
    answering = new BitSet();
    bytes = 0;
    Arrays.fill(lastRequest, 0);
    for (Encoder buffer : buffers) {
      buffer.clear();
    }
    return answers;
  }

  /** Steps over one operation and returns its address. */
  static int skipOperation(Decoder in) {
    int address = in.u16();
    in.skip(in.length());
    return address;
  }

  static int firstPartition(SlotMap slots, int address) {
    return Operations.isEverywhere(address) ? 0 : slots.partitionOf(Operations.slotOf(address));
  }

  static int partitionCount(SlotMap slots, int address) {
    return Operations.isEverywhere(address) ? slots.partitions() : 1;
  }
}
