package io.aloha.engine.message;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.Slice;
import java.util.List;

/** What back ends exchange with front ends and with learners, besides {@link Part}. */
public sealed interface DataMessage extends Message {

  /** A back end has every part sent to it through this batch. */
  record Installed(long batch) implements DataMessage {
    @Override
    public void write(Encoder out) {
      out.number(batch);
    }
  }

  /** The results of one committed part. */
  record Computed(long epoch, long batch, Slice results) implements DataMessage {
    static Computed read(Decoder in) {
      return new Computed(in.number(), in.number(), Slice.read(in));
    }

    @Override
    public void write(Encoder out) {
      results.write(out.number(epoch).number(batch));
    }
  }

  /**
   * Reads at the end of an epoch, once it is committed. Without operations it only confirms the
   * membership version.
   *
   * @param nowMillis the front end's clock
   */
  record Read(long id, long epoch, long nowMillis, Slice operations) implements DataMessage {
    static Read read(Decoder in) {
      return new Read(in.number(), in.number(), in.i64(), Slice.read(in));
    }

    @Override
    public void write(Encoder out) {
      operations.write(out.number(id).number(epoch).i64(nowMillis));
    }
  }

  /**
   * The answer to {@link Read}.
   *
   * @param incomplete some result is empty, and its transaction must be stamped instead
   */
  record ReadDone(long id, boolean incomplete, Slice results) implements DataMessage {
    static ReadDone read(Decoder in) {
      return new ReadDone(in.number(), in.flag(), Slice.read(in));
    }

    @Override
    public void write(Encoder out) {
      results.write(out.number(id).flag(incomplete));
    }
  }

  /**
   * Whether a back end's memory or disk is nearly full. Under each new version it is not, until it
   * says so.
   */
  record Pressure(boolean full) implements DataMessage {
    @Override
    public void write(Encoder out) {
      out.flag(full);
    }
  }

  /**
   * A learner asks its primary for all after this epoch, or with {@link #SNAPSHOT} for everything.
   */
  record Fetch(long afterEpoch) implements DataMessage {
    public static final long SNAPSHOT = -1;

    @Override
    public void write(Encoder out) {
      out.number(afterEpoch);
    }
  }

  /** A learner has room for the next {@link Copy}, or wants no more. */
  record More(boolean wanted) implements DataMessage {
    @Override
    public void write(Encoder out) {
      out.flag(wanted);
    }
  }

  /** The answer to {@link Fetch} or {@link More}: encoded {@link StoredRecord} records. */
  record Copy(Stage stage, List<byte[]> records) implements DataMessage {
    static Copy read(Decoder in) {
      return new Copy(in.oneOf(Stage.values()), in.list(Decoder::sized));
    }

    @Override
    public void write(Encoder out) {
      out.choice(stage).list(records, (record, item) -> item.sized(record));
    }

    @Override
    public String toString() {
      return "Copy[" + stage + ", " + records.size() + " records]";
    }
  }

  /** What a {@link Copy} holds. */
  enum Stage {
    /** A checkpoint's cap, then its keys. */
    SNAPSHOT,
    SNAPSHOT_END,
    /** Committed epochs, each its kept parts and then its cap. */
    LOG,
    /** The same, up to the newest that the primary has. */
    LOG_END,
    /** Nothing: the primary had to let go of the files, and the learner must fetch again. */
    BROKEN
  }
}
