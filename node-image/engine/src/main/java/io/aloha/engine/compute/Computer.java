package io.aloha.engine.compute;

import io.aloha.engine.host.Workers;
import io.aloha.engine.joint.JointProcessor;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.Part;
import io.aloha.engine.message.Stored;
import io.aloha.engine.procedures.Library;
import io.aloha.engine.store.Snapshot;
import io.aloha.engine.store.Store;
import io.aloha.engine.wire.Decoder;
import io.aloha.engine.wire.Encoder;
import io.aloha.engine.wire.Slice;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One partition's data and the committed epochs that it has yet to compute. What it computes
 * depends only on those epochs and their inputs.
 */
public final class Computer {
  /** Hears what computing yields. */
  public interface Listener {
    void computed(long frontEnd, DataMessage.Computed results);

    void exported(int targetPartition, Stored.Inputs exports);
  }

  private record Committed(Cap cap, List<Part> parts) {}

  private final int partition;
  private final Listener listener;
  private final Stores stores;
  private final Store data;
  private final Store hidden;
  private final Timeline timeline;
  private final Evaluator evaluator;
  private final JointProcessor joints;
  private final Exchange exchange;
  private final Mover mover;

  private final ArrayDeque<Committed> backlog = new ArrayDeque<>();
  private final Encoder out = new Encoder();
  private final Decoder body = new Decoder();
  private @Nullable Schedule schedule;

  /** Hands on what the first epoch of the backlog wrote; null before it has begun. */
  private @Nullable Runnable report;

  /**
   * Starts empty at the end of {@code base}, ready to {@link #load} that epoch's keys. It keeps no
   * more than {@code changesLimitBytes} for archives.
   */
  public Computer(
      int partition,
      Cap base,
      long hashSeed,
      long changesLimitBytes,
      Workers workers,
      Listener listener) {
    this.partition = partition;
    this.listener = listener;
    stores = Stores.of(partition, base, hashSeed, workers.lanes(), changesLimitBytes);
    data = stores.data();
    hidden = stores.hidden();
    timeline = stores.timeline();
    Library library = new Library(hidden);
    evaluator = new Evaluator(partition, stores, library, workers);
    joints = new JointProcessor(partition, data, hidden, library);
    exchange = new Exchange(partition, listener);
    mover = new Mover(partition, stores, library, exchange);
  }

  public void load(Stored.Keys keys) {
    (keys.hidden() ? hidden : data).load(keys.chunk().decoder());
    if (keys.hidden()) {
      stores.tenure().load();
      stores.holds().load();
    }
  }

  /** Takes the next committed epoch, whose parts are in version order. */
  public void commit(Cap cap, List<Part> parts) {
    backlog.add(new Committed(cap, parts));
    run();
  }

  /** Whether a record from another partition could still matter. */
  public boolean needs(int source, long epoch) {
    return epoch > timeline.newest().epoch() && !exchange.isLost(source, epoch);
  }

  public void receive(Stored.Inputs inputs) {
    if (needs(inputs.source(), inputs.epoch())) {
      exchange.receive(
          inputs,
          id -> {
            if (schedule != null) {
              schedule.resume(id);
            }
          });
      run();
    }
  }

  /** Aborts whatever still waits, or will, for that partition's exports through that epoch. */
  public void lose(Stored.Lost lost) {
    exchange.lose(lost.source(), lost.throughEpoch());
    resumeAll();
  }

  /** The same for every partition. */
  public void loseAll(long throughEpoch) {
    exchange.loseAll(throughEpoch);
    resumeAll();
  }

  private void resumeAll() {
    if (schedule != null) {
      schedule.resumeAll();
    }
    run();
  }

  private void run() {
    while (!backlog.isEmpty()) {
      Cap cap = backlog.element().cap();
      if (report == null) {
        report = begin(cap);
        schedule = new Schedule(partition, backlog.element().parts(), evaluator, joints, exchange);
      }
      if (schedule != null && schedule.run()) {
        report.run();
        answer(cap, schedule.outputs());
        schedule = null;
      }
      exchange.flush(cap.epoch());
      if (schedule != null || !mover.finish()) {
        return;
      }
      report = null;
      backlog.remove();
      exchange.forgetThrough(cap.epoch());
      timeline.add(cap);
    }
  }

  private Runnable begin(Cap cap) {
    data.beginEpoch(cap.epoch(), cap.timeMillis());
    TokenClock.beginEpoch(hidden, timeline.newest(), cap);
    BitSet outgoing = mover.begin(cap);
    boolean archiving = stores.holds().oldest(cap.timeMillis(), true) != Long.MAX_VALUE;
    if (!archiving) {
      stores.changes().forgetThrough(cap.epoch());
      if (outgoing.isEmpty()) {
        return () -> {};
      }
    }
    Touched keys = new Touched(slot -> archiving || outgoing.get(slot));
    Touched tokens = new Touched(outgoing::get);
    data.listen(keys);
    hidden.listen(tokens);
    return () -> {
      data.listen(null);
      hidden.listen(null);
      if (archiving) {
        stores.changes().add(keys, data);
      }
      mover.send(keys, tokens);
    };
  }

  private void answer(Cap cap, List<Output> outputs) {
    for (Output output : outputs) {
      if (output.encoder.size() > 0) {
        listener.computed(
            output.part.frontEnd(),
            new DataMessage.Computed(cap.epoch(), output.part.batch(), Slice.of(output.results())));
      }
    }
  }

  /** Reads at a computed epoch. */
  public DataMessage.ReadDone read(DataMessage.Read read) {
    evaluator.read(read.epoch(), read.nowMillis(), read.operations().decoder(), out);
    boolean incomplete = false;
    for (Decoder in = Slice.of(out).decoder(); in.hasRemaining(); ) {
      incomplete |= !in.sized(body).hasRemaining();
    }
    return new DataMessage.ReadDone(read.id(), incomplete, Slice.of(out.take()));
  }

  /**
   * Frees the versions that show only the time before both that epoch and that time, but none that
   * {@code pinnedEpoch} shows.
   */
  public void collect(long epoch, long timeMillis, long pinnedEpoch) {
    timeline.forgetBefore(epoch, timeMillis);
    long oldest = Math.min(timeline.oldest().epoch(), pinnedEpoch);
    data.collect(oldest);
    hidden.collect(oldest);
    stores.tenure().forgetBefore(oldest);
    stores.changes().forgetThrough(Math.min(epoch, timeline.newest().epoch()));
  }

  public Tenure tenure() {
    return stores.tenure();
  }

  public Holds holds() {
    return stores.holds();
  }

  /** About what the keys of its own slots take, without their history. */
  public long ownedBytes() {
    return data.liveBytes();
  }

  /** Yields all keys at the end of an epoch, a chunk a call, and then null. */
  public Supplier<Stored.@Nullable Keys> snapshot(long epoch, int chunkBytes) {
    Snapshot visibleKeys = data.snapshot(epoch);
    Snapshot hiddenKeys = hidden.snapshot(epoch);
    return () -> {
      byte[] chunk = visibleKeys.next(chunkBytes);
      boolean isHidden = chunk == null;
      chunk = isHidden ? hiddenKeys.next(chunkBytes) : chunk;
      return chunk == null ? null : new Stored.Keys(isHidden, Slice.of(chunk));
    };
  }

  public Timeline timeline() {
    return timeline;
  }

  /** How many committed epochs wait for inputs. */
  public int backlog() {
    return backlog.size();
  }

  /** The newest epoch for which it has inputs, or 0. */
  public long highestInputEpoch() {
    return exchange.highestEpoch();
  }

  public long usedBytes() {
    return data.usedBytes()
        + hidden.usedBytes()
        + timeline.usedBytes()
        + stores.changes().usedBytes();
  }

  public long nextExpiryMillis() {
    return data.nextExpiryMillis();
  }

  /** A hash of all data at the newest computed epoch. It reads every key. */
  public long digest() {
    return 31 * data.digest(timeline.newest().epoch()) + hidden.digest(timeline.newest().epoch());
  }
}
