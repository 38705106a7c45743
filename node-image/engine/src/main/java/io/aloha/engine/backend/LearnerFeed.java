package io.aloha.engine.backend;

import io.aloha.engine.host.DamageException;
import io.aloha.engine.host.Volume;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.MessageCodec;
import io.aloha.engine.message.Part;
import io.aloha.engine.message.StoredRecord;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a primary's own checkpoint and log for one learner, a slice for each request. Only
 * committed epochs and their inputs are passed on.
 */
final class LearnerFeed implements AutoCloseable {
  private static final int SLICE_BYTES = 512 << 10;

  private final ReplicaJournal journal;
  private final Volume.Cursor checkpoint;
  private final Volume.Cursor log;
  private final ArrayDeque<byte[]> ready = new ArrayDeque<>();
  private final long afterEpoch;
  private OpenEpochs epochs = new OpenEpochs(Cap.ORIGIN, this::committed);
  private boolean inSnapshot;
  private boolean started;
  private boolean endTold;

  LearnerFeed(ReplicaJournal journal, Volume volume, long afterEpoch) {
    this.journal = journal;
    this.afterEpoch = afterEpoch;
    checkpoint = volume.readCheckpoint();
    log = volume.readLog();
    inSnapshot = afterEpoch < journal.checkpointEpoch();
  }

  /** The next slice, or null while the learner has everything and knows it. */
  DataMessage.@Nullable Copy next() throws DamageException {
    if (!started) {
      started = true;
      Cap base = readBase();
      epochs = new OpenEpochs(base, this::committed);
      if (inSnapshot) {
        return new DataMessage.Copy(DataMessage.Stage.SNAPSHOT, List.of(MessageCodec.encode(base)));
      }
    }
    return inSnapshot ? nextKeys() : nextEpochs();
  }

  private Cap readBase() throws DamageException {
    for (byte[] record = checkpoint.next(); record != null; record = checkpoint.next()) {
      if (MessageCodec.decode(record) instanceof Cap cap) {
        return cap;
      }
    }
    return Cap.ORIGIN;
  }

  private DataMessage.Copy nextKeys() throws DamageException {
    List<byte[]> records = new ArrayList<>();
    for (long bytes = 0; bytes < SLICE_BYTES; ) {
      byte[] record = checkpoint.next();
      if (record == null) {
        inSnapshot = false;
        return new DataMessage.Copy(DataMessage.Stage.SNAPSHOT_END, records);
      }
      records.add(record);
      bytes += record.length;
    }
    return new DataMessage.Copy(DataMessage.Stage.SNAPSHOT, records);
  }

  private DataMessage.@Nullable Copy nextEpochs() throws DamageException {
    boolean atEnd = ready.isEmpty() && readSlice();
    List<byte[]> records = new ArrayList<>();
    for (long bytes = 0; bytes < SLICE_BYTES && !ready.isEmpty(); ) {
      bytes += ready.element().length;
      records.add(ready.remove());
    }
    atEnd &= ready.isEmpty();
    if (atEnd && endTold && records.isEmpty()) {
      return null;
    }
    endTold = atEnd;
    return new DataMessage.Copy(atEnd ? DataMessage.Stage.LOG_END : DataMessage.Stage.LOG, records);
  }

  /** Says whether the log ended. */
  private boolean readSlice() throws DamageException {
    for (long bytes = 0; bytes < SLICE_BYTES; ) {
      byte[] record = log.next();
      if (record == null) {
        // The newest commit is only in memory.
        epochs.apply(journal.replica().progress());
        return true;
      }
      Message message = MessageCodec.decode(record);
      epochs.apply(message);
      if (message instanceof StoredRecord.Lost
          || (message instanceof StoredRecord.Inputs inputs && inputs.epoch() > afterEpoch)) {
        ready.add(record);
      }
      bytes += record.length;
    }
    return false;
  }

  private void committed(Cap cap, List<Part> parts) {
    if (cap.epoch() > afterEpoch) {
      parts.forEach(part -> ready.add(MessageCodec.encode(part)));
      ready.add(MessageCodec.encode(cap));
    }
  }

  @Override
  public void close() {
    checkpoint.close();
    log.close();
  }
}
