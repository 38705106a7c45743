package io.aloha.engine.backend;

import io.aloha.cluster.wire.MalformedException;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.Part;
import io.aloha.engine.message.RecoveryMessage;
import io.aloha.engine.message.StoredRecord;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns log records into committed epochs. A live replica, a replay and a learner's feed all read
 * the log through this class, so they agree on what it means. Parts wait here until their cap's
 * verdict, so a batch that is cut never touches the store.
 */
final class OpenEpochs {
  /** Gets each committed epoch once, in order. */
  interface Sink {
    /** The parts are those that the cap keeps, in version order. */
    void committed(Cap cap, List<Part> parts);
  }

  private static final class Epoch {
    final List<Part> parts = new ArrayList<>();
    @Nullable Cap cap;
  }

  private final Sink sink;
  private final TreeMap<Long, Epoch> open = new TreeMap<>();
  private Cap committed;
  private Cap newestCap;

  /** Starts at the end of {@code base}, and ignores records of it and older epochs. */
  OpenEpochs(Cap base, Sink sink) {
    this.sink = sink;
    committed = base;
    newestCap = base;
  }

  /**
   * Takes in the next record.
   *
   * @throws MalformedException if it commits an epoch that is missing
   */
  void apply(Message record) {
    if (record instanceof Part part) {
      if (part.epoch() > committed.epoch()) {
        epoch(part.epoch()).parts.add(part);
      }
    } else if (record instanceof Cap cap) {
      if (cap.epoch() > committed.epoch()) {
        epoch(cap.epoch()).cap = cap;
        newestCap = cap;
      }
      commit(cap.known().epoch());
    } else if (record instanceof StoredRecord.Commit commit) {
      commit(commit.epoch());
    } else if (record instanceof StoredRecord.Discard) {
      open.clear();
      newestCap = committed;
    }
  }

  private Epoch epoch(long number) {
    return open.computeIfAbsent(number, unused -> new Epoch());
  }

  private void commit(long through) {
    while (committed.epoch() < through) {
      Epoch next =
          open.isEmpty() || open.firstKey() > through ? null : open.pollFirstEntry().getValue();
      Cap cap = next == null ? null : next.cap;
      if (next == null || cap == null || cap.previous() != committed.epoch()) {
        throw new MalformedException(
            "epoch "
                + through
                + " is committed, but the log lacks the cap that follows epoch "
                + committed.epoch());
      }
      next.parts.removeIf(part -> part.batch() > cap.lastBatch(part.frontEnd()));
      next.parts.sort(Comparator.comparingLong(Part::firstVersion));
      for (int i = 1; i < next.parts.size(); i++) {
        if (next.parts.get(i).firstVersion() == next.parts.get(i - 1).firstVersion()) {
          throw new MalformedException("the log has a part of epoch " + cap.epoch() + " twice");
        }
      }
      if (cap.level() < committed.level()) {
        throw new MalformedException("the level falls in epoch " + cap.epoch());
      }
      committed = cap;
      sink.committed(cap, next.parts);
    }
  }

  Cap committed() {
    return committed;
  }

  Cap newestCap() {
    return newestCap;
  }

  boolean isEmpty() {
    return open.isEmpty();
  }

  /** The newest epoch of which it has anything. */
  long highestEpoch() {
    return open.isEmpty() ? committed.epoch() : open.lastKey();
  }

  RecoveryMessage.Adopted report(boolean forced) {
    List<Cap> caps = open.values().stream().flatMap(epoch -> Stream.ofNullable(epoch.cap)).toList();
    List<Long> frontEnds = parts().map(Part::frontEnd).distinct().toList();
    return new RecoveryMessage.Adopted(
        committed, caps, List.copyOf(open.keySet()), frontEnds, forced);
  }

  RecoveryMessage.Holdings holdings(long frontEnd) {
    return new RecoveryMessage.Holdings(
        frontEnd,
        parts()
            .filter(part -> part.frontEnd() == frontEnd)
            .map(part -> new RecoveryMessage.Held(part.epoch(), part.batch(), part.partitions()))
            .toList());
  }

  private Stream<Part> parts() {
    return open.values().stream().flatMap(epoch -> epoch.parts.stream());
  }
}
