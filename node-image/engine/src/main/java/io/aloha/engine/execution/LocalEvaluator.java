package io.aloha.engine.execution;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.MalformedException;
import io.aloha.commands.functor.FunctorProcessor;
import io.aloha.commands.functor.ResultKind;
import io.aloha.commands.functor.ResultWriter;
import io.aloha.commands.functor.SystemFunctors;
import io.aloha.commands.procedure.BundleLibrary;
import io.aloha.commands.transaction.Operations;
import io.aloha.commands.transaction.Versions;
import io.aloha.engine.archive.BackupReads;
import io.aloha.engine.host.Workers;
import io.aloha.engine.message.Cap;
import io.aloha.engine.partition.EpochHolds;
import io.aloha.engine.partition.EpochTimeline;
import io.aloha.engine.resharding.SlotOwnership;
import io.aloha.procedure.Bytes;
import io.aloha.store.Store;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Runs the operations that need nothing from another partition. */
final class LocalEvaluator {
  private static final String TOO_OLD =
      "TOOOLD That version or time is no longer kept; see spec.history.retention";
  private static final String FUTURE = "ERR That version or time is not in the past yet";

  private final Store data;
  private final FunctorProcessor processor;
  private final BundleLibrary library;
  private final EpochTimeline timeline;
  private final SlotOwnership ownership;
  private final EpochHolds holds;
  private final BackupReads backups;
  private final SingleKeyRun run;
  private final ResultWriter answer = new ResultWriter();

  LocalEvaluator(int partition, PartitionState stores, BundleLibrary library, Workers workers) {
    this.library = library;
    data = stores.data();
    timeline = stores.timeline();
    ownership = stores.ownership();
    holds = stores.holds();
    backups = new BackupReads(partition, data, timeline, ownership, stores.changes());
    processor = new FunctorProcessor(data);
    run = new SingleKeyRun(data, processor, workers);
  }

  /**
   * Computes the plain operations that come next in a part, if any, and returns the version
   * reached.
   */
  long computeRun(Decoder operations, long lastVersion, Encoder results) {
    return run.compute(operations, lastVersion, results);
  }

  /** Runs a stamped operation in the epoch being computed. */
  void compute(long version, int address, Decoder body, Encoder results) {
    if (!SystemFunctors.isSystem(body)) {
      processor.compute(version, address, body, results);
      return;
    }
    answer.sendTo(results);
    int code = body.u8();
    if (code == SystemFunctors.DEFINE) {
      library.define(version, body.sized(), body.sized());
    } else if (code == SystemFunctors.HOLD) {
      hold(body);
    } else if (code == SystemFunctors.VERSION) {
      answer.integer(Versions.last(Versions.epochOf(version)));
    } else if (!readPast(
        code, Versions.epochOf(version) - 1, data.timeMillis(), address, body, results)) {
      unavailable(FUTURE);
    }
  }

  private void hold(Decoder body) {
    Bytes name = Bytes.of(body.sized());
    long untilMillis = data.timeMillis() + body.number();
    boolean changes = body.flag();
    long epoch = Math.min(body.number(), data.epoch());
    if (holds.set(new EpochHolds.Hold(name, epoch, untilMillis, changes), data.timeMillis())) {
      answer.content(
          ResultKind.BYTES, new Encoder().number(epoch).number(data.timeMillis()).finish());
    } else {
      answer.error(
          "ERR there are " + EpochHolds.MOST + " holds already; release one, or let it expire");
    }
  }

  /**
   * Runs reads at the end of a computed epoch. An empty result asks for one to be stamped instead.
   */
  void read(long epoch, long nowMillis, Decoder operations, Encoder results) {
    Cap cap = timeline.atEpoch(epoch);
    Decoder body = new Decoder();
    while (operations.hasRemaining()) {
      int before = operations.position();
      if (cap != null) {
        run.read(
            operations,
            epoch,
            (lane, unstamped, address, content, out) ->
                lane.read(epoch, cap.timeMillis(), nowMillis, address, content, out),
            results);
      }
      if (operations.position() == before) {
        readOne(epoch, cap, nowMillis, operations.u16(), operations.sized(body), results);
      }
    }
  }

  private void readOne(
      long epoch, @Nullable Cap cap, long nowMillis, int address, Decoder body, Encoder results) {
    answer.sendTo(results);
    if (cap == null) {
      answer.needsStamp();
    } else if (!SystemFunctors.isSystem(body)) {
      processor.read(epoch, cap.timeMillis(), nowMillis, address, body, results);
    } else {
      int code = body.u8();
      if (code == SystemFunctors.VERSION) {
        answer.integer(Versions.last(epoch));
      } else if (!readPast(code, epoch, cap.timeMillis(), address, body, results)) {
        answer.needsStamp();
      }
    }
  }

  /**
   * Says whether the moment is settled. A time is only once an epoch has a later one, since another
   * epoch could still get that very time.
   *
   * @param lastEpoch the newest that may be read
   */
  private boolean readPast(
      int code, long lastEpoch, long presentMillis, int address, Decoder body, Encoder results) {
    boolean forBackup = code == SystemFunctors.EXPORT || code == SystemFunctors.CHANGES;
    if (code != SystemFunctors.AT_VERSION && code != SystemFunctors.AT_TIME && !forBackup) {
      throw new MalformedException(
          "an operation has functor type " + code + ", which this release lacks; upgrade the node");
    }
    boolean byTime = code == SystemFunctors.AT_TIME;
    long moment = body.i64();
    if (byTime ? moment >= presentMillis : Versions.endedBy(moment) > lastEpoch) {
      return false;
    }
    long epoch = Versions.endedBy(moment);
    Cap cap = byTime ? timeline.atTime(moment) : timeline.atEpoch(epoch);
    boolean everywhere = Operations.isEverywhere(address);
    if (forBackup) {
      answerPage(
          code == SystemFunctors.EXPORT
              ? backups.export(epoch, body.list(Decoder::number))
              : backups.changes(epoch, lastEpoch));
    } else if (everywhere && !byTime && epoch >= 0 && epoch < ownership.ownedSince()) {
      new FunctorProcessor(new Store(0)).readPast(epoch, 0, address, body, results);
    } else if (cap == null
        || !(everywhere
            ? ownership.isCompleteAt(cap.epoch())
            : ownership.hadWhole(Operations.slotOf(address), cap.epoch()))) {
      unavailable(TOO_OLD);
    } else {
      processor.readPast(cap.epoch(), byTime ? moment : cap.timeMillis(), address, body, results);
    }
    return true;
  }

  private void answerPage(byte @Nullable [] page) {
    if (page == null) {
      unavailable(TOO_OLD);
    } else {
      answer.content(ResultKind.BYTES, page);
    }
  }

  private void unavailable(String error) {
    answer.content(ResultKind.UNAVAILABLE, error.getBytes(StandardCharsets.UTF_8));
  }
}
