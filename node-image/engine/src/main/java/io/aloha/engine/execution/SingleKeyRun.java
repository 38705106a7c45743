package io.aloha.engine.execution;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.commands.functor.FunctorProcessor;
import io.aloha.commands.functor.SystemFunctors;
import io.aloha.commands.transaction.Operations;
import io.aloha.engine.host.Workers;
import io.aloha.store.Prefetcher;
import io.aloha.store.Store;
import java.util.Arrays;

/**
 * Consecutive operations that each use one key and nothing else. Those of different lanes commute,
 * so a long run is spread over the cores. Its keys are prefetched in any case.
 */
final class SingleKeyRun {
  /** With short values only, the results of so many fit in half the limit. */
  private static final int MOST_OPERATIONS = 8 << 10;

  /** What to do with one operation. */
  interface Step {
    void take(FunctorProcessor processor, long version, int address, Decoder body, Encoder results);
  }

  private final Store store;
  private final Workers workers;
  private final Lane[] lanes;
  private final Decoder ahead = new Decoder();
  private final Decoder body = new Decoder();
  private byte[] bytes = {};
  private int[] addresses = {};
  private int[] starts = {};
  private int[] lengths = {};
  private long[] versions = {};
  private int count;
  private long version;
  private boolean ordered;
  private boolean returnsValues;
  private boolean lengthens;

  /**
   * The processor is the one that runs all other operations, and so keeps the allowance of padding.
   */
  SingleKeyRun(Store store, FunctorProcessor processor, Workers workers) {
    this.store = store;
    this.workers = workers;
    lanes = new Lane[workers.lanes()];
    Arrays.setAll(lanes, lane -> new Lane(lane == 0 ? processor : new FunctorProcessor(store)));
  }

  /**
   * Computes the run that a part's operations begin with, if any, and returns the version reached.
   */
  long compute(Decoder operations, long lastVersion, Encoder results) {
    version = lastVersion;
    gather(operations, true);
    take(Store.LATEST, FunctorProcessor::compute, results);
    return version;
  }

  /** Takes the run that the operations of a read begin with, if any. */
  void read(Decoder operations, long epoch, Step step, Encoder results) {
    gather(operations, false);
    take(epoch, step, results);
  }

  private void gather(Decoder operations, boolean stamped) {
    bytes = operations.array();
    count = 0;
    ordered = store.hasListener();
    returnsValues = false;
    lengthens = false;
    ahead.wrap(bytes, operations.position(), operations.remaining());
    while (ahead.hasRemaining() && count < MOST_OPERATIONS) {
      long distance = stamped ? ahead.number() : 0;
      int address = ahead.u16();
      ahead.sized(body);
      if (Operations.isJoint(address)
          || Operations.isEverywhere(address)
          || SystemFunctors.isSystem(body)) {
        return;
      }
      version += distance;
      add(address);
      operations.skip(ahead.position() - operations.position());
    }
  }

  private void add(int address) {
    if (count == starts.length) {
      starts = Arrays.copyOf(starts, Math.max(16, 2 * count));
      addresses = Arrays.copyOf(addresses, starts.length);
      lengths = Arrays.copyOf(lengths, starts.length);
      versions = Arrays.copyOf(versions, starts.length);
    }
    addresses[count] = address;
    starts[count] = body.position();
    lengths[count] = body.remaining();
    versions[count++] = version;
    if (lanes.length > 1) {
      int code = body.u8();
      ordered |= FunctorProcessor.drawsOnPadding(code);
      returnsValues |= FunctorProcessor.returnsValue(code);
      lengthens |= FunctorProcessor.lengthens(code) || body.remaining() > Store.SHORT_VALUE_BYTES;
    }
  }

  private void take(long asOf, Step step, Encoder results) {
    if (count > 0 && workers.paysFor(count) && maySpread(asOf, results)) {
      spread(step, results);
    } else {
      for (int i = 0; i < count; i++) {
        lanes[0].add(i);
      }
      lanes[0].take(step, results);
      lanes[0].size = 0;
    }
    // A large part must not outlive its epoch.
    bytes = new byte[0];
    ahead.wrap(bytes, 0, 0);
    body.wrap(bytes, 0, 0);
  }

  /**
   * Whether a value has room depends on all results before it, unless none can come near the limit.
   */
  private boolean maySpread(long asOf, Encoder results) {
    return !ordered
        && results.size() < FunctorProcessor.MAX_RESULTS_BYTES / 2
        && !(returnsValues && (lengthens || store.hasLongValues(asOf)));
  }

  private void spread(Step step, Encoder results) {
    for (int i = 0; i < count; i++) {
      laneOf(addresses[i]).add(i);
    }
    workers.run(lane -> lanes[lane].take(step, lanes[lane].results));
    for (Lane lane : lanes) {
      lane.in.wrap(lane.results.array(), 0, lane.results.size());
    }
    for (int i = 0; i < count; i++) {
      int address = addresses[i];
      if (!Operations.isSilent(address)) {
        Decoder from = laneOf(address).in;
        int length = from.length();
        results.sized(from.array(), from.skip(length), length);
      }
    }
    for (Lane lane : lanes) {
      lane.size = 0;
      lane.results.clear();
    }
  }

  private Lane laneOf(int address) {
    return lanes[store.laneOf(Operations.slotOf(address))];
  }

  /** The operations that one thread takes, and all that it changes besides the store. */
  private final class Lane {
    final Encoder results = new Encoder();
    final Decoder in = new Decoder();
    int size;
    private final FunctorProcessor processor;
    private final Prefetcher prefetcher = store.newPrefetcher();
    private int[] operations = {};

    Lane(FunctorProcessor processor) {
      this.processor = processor;
    }

    void add(int operation) {
      if (size == operations.length) {
        operations = Arrays.copyOf(operations, Math.max(16, 2 * size));
      }
      operations[size++] = operation;
    }

    void take(Step step, Encoder out) {
      // Made by the thread that uses it, so that it shares no cache line with another lane's.
      Decoder content = new Decoder();
      for (int first = 0; first < size; ) {
        int end = prefetchFrom(first, content);
        for (int i = first; i < end; i++) {
          int operation = operations[i];
          processor.expect(prefetcher.placeOf(i - first));
          step.take(
              processor, versions[operation], addresses[operation], open(operation, content), out);
        }
        first = end;
      }
    }

    private int prefetchFrom(int first, Decoder content) {
      int next = first;
      while (next < size && !prefetcher.isFull()) {
        int operation = operations[next++];
        open(operation, content).u8();
        int length = content.length();
        prefetcher.add(Operations.slotOf(addresses[operation]), bytes, content.position(), length);
      }
      prefetcher.fetch();
      return next;
    }

    private Decoder open(int operation, Decoder content) {
      return content.wrap(bytes, starts[operation], lengths[operation]);
    }
  }
}
