package io.aloha.engine.execution;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.Slice;
import io.aloha.commands.joint.JointProcessor;
import io.aloha.commands.procedure.BundleLibrary;
import io.aloha.engine.host.Workers;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.Part;
import io.aloha.engine.message.StoredRecord;
import io.aloha.engine.partition.EpochHolds;
import io.aloha.engine.partition.EpochTimeline;
import io.aloha.engine.partition.ExportExchange;
import io.aloha.engine.partition.TokenClock;
import io.aloha.engine.partition.WrittenKeys;
import io.aloha.engine.resharding.SlotMover;
import io.aloha.engine.resharding.SlotOwnership;
import io.aloha.store.Store;
import io.aloha.store.StoreSnapshot;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One partition's data and the committed epochs that it has yet to compute. What it computes
 * depends only on those epochs and their inputs.
 */
public final class PartitionExecutor {
  /** Hears what computing yields. */
  public interface Listener {
    void computed(long frontEnd, DataMessage.Computed results);

    void exported(int targetPartition, StoredRecord.Inputs exports);
  }

  private record Committed(Cap cap, List<Part> parts) {}

  private final int partition;
  private final Listener listener;
  private final PartitionState stores;
  private final Store data;
  private final Store hidden;
  private final EpochTimeline timeline;
  private final LocalEvaluator evaluator;
  private final JointProcessor joints;
  private final ExportExchange exchange;
  private final SlotMover mover;

  private final ArrayDeque<Committed> backlog = new ArrayDeque<>();
  private final Encoder out = new Encoder();
  private final Decoder body = new Decoder();
  private @Nullable EpochSchedule schedule;

  /** Hands on what the first epoch of the backlog wrote; null before it has begun. */
  private @Nullable Runnable report;

  /**
   * Starts empty at the end of {@code base}, ready to {@link #load} that epoch's keys. It keeps no
   * more than {@code changesLimitBytes} for archives.
   */
  public PartitionExecutor(
      int partition,
      Cap base,
      long hashSeed,
      long changesLimitBytes,
      Workers workers,
      Listener listener) {
    this.partition = partition;
    this.listener = listener;
    stores = PartitionState.of(partition, base, hashSeed, workers.lanes(), changesLimitBytes);
    data = stores.data();
    hidden = stores.hidden();
    timeline = stores.timeline();
    BundleLibrary library = new BundleLibrary(hidden);
    evaluator = new LocalEvaluator(partition, stores, library, workers);
    joints = new JointProcessor(partition, data, hidden, library);
    exchange = new ExportExchange(partition, listener::exported);
    mover =
        new SlotMover(
            partition, data, hidden, stores.ownership(), stores.holds(), library, exchange);
  }

  public void load(StoredRecord.Keys keys) {
    (keys.hidden() ? hidden : data).load(keys.chunk().decoder());
    if (keys.hidden()) {
      stores.ownership().load();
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

  public void receive(StoredRecord.Inputs inputs) {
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
  public void lose(StoredRecord.Lost lost) {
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
        schedule =
            new EpochSchedule(partition, backlog.element().parts(), evaluator, joints, exchange);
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
    WrittenKeys keys = new WrittenKeys(slot -> archiving || outgoing.get(slot));
    WrittenKeys tokens = new WrittenKeys(outgoing::get);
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

  private void answer(Cap cap, List<PartResults> outputs) {
    for (PartResults output : outputs) {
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
    stores.ownership().forgetBefore(oldest);
    stores.changes().forgetThrough(Math.min(epoch, timeline.newest().epoch()));
  }

  public SlotOwnership ownership() {
    return stores.ownership();
  }

  public EpochHolds holds() {
    return stores.holds();
  }

  /** About what the keys of its own slots take, without their history. */
  public long ownedBytes() {
    return data.liveBytes();
  }

  /** Yields all keys at the end of an epoch, a chunk a call, and then null. */
  public Supplier<StoredRecord.@Nullable Keys> snapshot(long epoch, int chunkBytes) {
    StoreSnapshot visibleKeys = data.snapshot(epoch);
    StoreSnapshot hiddenKeys = hidden.snapshot(epoch);
    return () -> {
      byte[] chunk = visibleKeys.next(chunkBytes);
      boolean isHidden = chunk == null;
      chunk = isHidden ? hiddenKeys.next(chunkBytes) : chunk;
      return chunk == null ? null : new StoredRecord.Keys(isHidden, Slice.of(chunk));
    };
  }

  public EpochTimeline timeline() {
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
  public long recomputeDigest() {
    long epoch = timeline.newest().epoch();
    return 31 * data.recomputeDigest(epoch) + hidden.recomputeDigest(epoch);
  }

  /**
   * What replicas compare, at the end of an epoch that is computed and not yet forgotten. Hidden
   * records are only counted. A token holds a reply, and that may differ while the data does not:
   * the JVM drops the message of an exception that a procedure throws often.
   */
  public long digest(long epoch) {
    return 31 * data.digest(epoch) + hidden.size(epoch);
  }
}
