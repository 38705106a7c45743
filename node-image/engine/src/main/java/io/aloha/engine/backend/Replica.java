package io.aloha.engine.backend;

import static java.util.Objects.requireNonNull;

import io.aloha.engine.functor.Processor;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.Part;
import io.aloha.engine.message.Stored;
import io.aloha.engine.store.Snapshot;
import io.aloha.engine.store.Store;
import io.aloha.engine.wire.Decoder;
import io.aloha.engine.wire.Encoder;
import io.aloha.engine.wire.Slice;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * A partition's state in memory: its store, its open epochs, and the caps and results of the epochs
 * from the horizon on.
 */
final class Replica {
  /** A part's results, kept until the horizon shows that its front end has them. */
  record Result(long frontEnd, DataMessage.Computed computed) {}

  private final Store store;
  private final Processor processor;
  private final Consumer<Result> listener;
  private final TreeMap<Long, Cap> history = new TreeMap<>();
  private final ArrayDeque<Result> results = new ArrayDeque<>();
  private final Encoder out = new Encoder();
  private final Decoder body = new Decoder();
  private OpenEpochs open;
  private long horizon;
  private long pinned = Long.MAX_VALUE;

  /** An empty replica at the end of {@code base}, ready to {@link #load} that epoch's keys. */
  Replica(Cap base, long hashSeed, Consumer<Result> listener) {
    this.listener = listener;
    store = new Store(hashSeed);
    processor = new Processor(store);
    open = new OpenEpochs(base, this::compute);
    history.put(base.epoch(), base);
  }

  void load(Stored.Keys keys) {
    store.load(keys.chunk().decoder());
  }

  void apply(Message record) {
    open.apply(record);
    Message news = record instanceof Cap cap ? cap.known() : record;
    if (news instanceof Stored.Commit commit) {
      horizon = Math.max(horizon, commit.horizon());
      collect();
    }
  }

  /** Takes the present data for the end of a later epoch, as if those between had been empty. */
  void skipTo(Cap base) {
    if (base.epoch() > computed().epoch()) {
      compute(base, List.of());
    }
    open = new OpenEpochs(base, this::compute);
  }

  private void compute(Cap cap, List<Part> parts) {
    store.beginEpoch(cap.epoch(), cap.timeMillis());
    history.put(cap.epoch(), cap);
    for (Part part : parts) {
      long version = part.firstVersion();
      for (Decoder in = part.operations().decoder(); in.hasRemaining(); ) {
        version += in.number();
        processor.compute(version, in.u16(), in.sized(body), out);
      }
      if (out.size() > 0) {
        Result result =
            new Result(
                part.frontEnd(),
                new DataMessage.Computed(cap.epoch(), part.batch(), Slice.of(out.take())));
        results.add(result);
        listener.accept(result);
      }
    }
  }

  /**
   * Reads at a computed epoch. What lies below the horizon gets empty results, and is stamped
   * instead.
   */
  DataMessage.ReadDone read(DataMessage.Read read) {
    Map.Entry<Long, Cap> epoch = history.floorEntry(read.epoch());
    boolean incomplete = false;
    for (Decoder in = read.operations().decoder(); in.hasRemaining(); ) {
      int address = in.u16();
      int before = out.size();
      in.sized(body);
      if (epoch == null) {
        out.number(0);
      } else {
        processor.read(
            read.epoch(), epoch.getValue().timeMillis(), read.nowMillis(), address, body, out);
      }
      incomplete |= out.size() == before + 1;
    }
    return new DataMessage.ReadDone(read.id(), incomplete, Slice.of(out.take()));
  }

  private void collect() {
    while (history.size() > 1 && requireNonNull(history.higherKey(history.firstKey())) <= horizon) {
      history.pollFirstEntry();
    }
    while (!results.isEmpty() && results.element().computed().epoch() <= horizon) {
      results.remove();
    }
    store.collect(Math.min(history.firstKey(), pinned));
  }

  /** The newest epoch whose results nobody needs any more. */
  Cap atHorizon() {
    return history.firstEntry().getValue();
  }

  /** Reads all keys at the end of an epoch, whose versions stay until {@link #unpin}. */
  Snapshot pin(Cap cap) {
    pinned = cap.epoch();
    return store.snapshot(pinned);
  }

  void unpin() {
    pinned = Long.MAX_VALUE;
    collect();
  }

  Cap computed() {
    return open.committed();
  }

  /** A record of how far it has come. */
  Stored.Commit progress() {
    return new Stored.Commit(computed().epoch(), horizon);
  }

  OpenEpochs open() {
    return open;
  }

  Collection<Result> results() {
    return results;
  }

  Store store() {
    return store;
  }
}
