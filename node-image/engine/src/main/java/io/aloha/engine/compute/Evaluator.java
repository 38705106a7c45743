package io.aloha.engine.compute;

import io.aloha.engine.functor.Answer;
import io.aloha.engine.functor.Processor;
import io.aloha.engine.functor.Result;
import io.aloha.engine.message.Cap;
import io.aloha.engine.procedures.Library;
import io.aloha.engine.store.Store;
import io.aloha.engine.transaction.Versions;
import io.aloha.engine.wire.Decoder;
import io.aloha.engine.wire.Encoder;
import io.aloha.engine.wire.MalformedException;
import java.nio.charset.StandardCharsets;

/** Runs the operations that need nothing from another partition. */
final class Evaluator {
  private static final String TOO_OLD =
      "TOOOLD That version or time is no longer kept; see spec.history.retention";
  private static final String FUTURE = "ERR That version or time is not in the past yet";

  private final Store data;
  private final Processor processor;
  private final Library library;
  private final Timeline timeline;
  private final Answer answer = new Answer();

  Evaluator(Store data, Library library, Timeline timeline) {
    this.data = data;
    this.library = library;
    this.timeline = timeline;
    processor = new Processor(data);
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
    } else if (code == SystemFunctors.VERSION) {
      answer.integer(Versions.last(Versions.epochOf(version)));
    } else if (!readPast(
        code, Versions.epochOf(version) - 1, data.timeMillis(), address, body, results)) {
      unavailable(FUTURE);
    }
  }

  /**
   * Runs a read at the end of a computed epoch. An empty result asks for it to be stamped instead.
   */
  void read(long epoch, long nowMillis, int address, Decoder body, Encoder results) {
    answer.sendTo(results);
    Cap cap = timeline.atEpoch(epoch);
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
    if (code != SystemFunctors.AT_VERSION && code != SystemFunctors.AT_TIME) {
      throw new MalformedException(
          "an operation has functor type " + code + ", which this release lacks; upgrade the node");
    }
    boolean byTime = code == SystemFunctors.AT_TIME;
    long moment = body.i64();
    if (byTime ? moment >= presentMillis : Versions.endedBy(moment) > lastEpoch) {
      return false;
    }
    Cap cap = byTime ? timeline.atTime(moment) : timeline.atEpoch(Versions.endedBy(moment));
    if (cap == null) {
      unavailable(TOO_OLD);
    } else {
      long time = byTime ? moment : cap.timeMillis();
      processor.readPast(cap.epoch(), time, address, body, results);
    }
    return true;
  }

  private void unavailable(String error) {
    answer.content(Result.UNAVAILABLE, error.getBytes(StandardCharsets.UTF_8));
  }
}
