package io.aloha.store;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The marks of the epochs above the horizon that changed something. A record was written in or
 * after such an epoch exactly if its previous version lies at or past the epoch's mark in the undo
 * log.
 */
final class EpochMarks {
  private static final int MARK_BYTES = 112;

  /**
   * How things stood just before an epoch's first change.
   *
   * @param undoStart holds a tombstone, the previous version of each key that the epoch created
   * @param concealed the slots that {@code size} and scans leave out
   * @param tombstones the positions of the keys that the epoch deleted
   * @param blobs those that the epoch's part of the undo log refers to
   */
  record Mark(
      long epoch,
      long undoStart,
      long size,
      long digest,
      long soonestExpiry,
      BitSet concealed,
      LongList tombstones,
      LongList blobs) {}

  private final HeapMeter meter;
  private final List<Mark> marks = new ArrayList<>();
  private @Nullable Mark newest;

  /** The last answer of {@link #countThrough}, since a read asks the same for each of its keys. */
  private int lastCount;

  EpochMarks(HeapMeter meter) {
    this.meter = meter;
  }

  /** The mark of this epoch, if that is the newest. */
  @Nullable Mark current(long epoch) {
    return newest != null && newest.epoch() == epoch ? newest : null;
  }

  Mark begin(
      long epoch, long undoStart, long size, long digest, long soonestExpiry, BitSet concealed) {
    Mark mark =
        new Mark(
            epoch,
            undoStart,
            size,
            digest,
            soonestExpiry,
            concealed,
            new LongList(meter),
            new LongList(meter));
    marks.add(mark);
    newest = mark;
    meter.add(MARK_BYTES);
    return mark;
  }

  /** How things stood at the end of an epoch, or null if nothing has changed since. */
  @Nullable Mark after(long epoch) {
    int index = countThrough(epoch);
    return index == marks.size() ? null : marks.get(index);
  }

  /** Where the changes after an epoch start in the undo log. */
  long undoStartAfter(long epoch) {
    Mark mark = after(epoch);
    return mark == null ? Long.MAX_VALUE : mark.undoStart();
  }

  boolean reachesBackTo(long epoch) {
    return !marks.isEmpty() && marks.get(0).epoch() <= epoch;
  }

  /**
   * The epoch through which marks can go for about so many tombstones, and no later than that one.
   */
  long within(int tombstones, long epoch) {
    long count = 0;
    for (int i = 0; i < marks.size() && marks.get(i).epoch() < epoch; i++) {
      count += marks.get(i).tombstones().size();
      if (count >= tombstones) {
        return marks.get(i).epoch();
      }
    }
    return epoch;
  }

  void dropThrough(long epoch, Consumer<Mark> reclaim) {
    List<Mark> dropped = marks.subList(0, countThrough(epoch));
    for (Mark mark : dropped) {
      reclaim.accept(mark);
      mark.tombstones().release();
      mark.blobs().release();
      meter.add(-MARK_BYTES);
    }
    dropped.clear();
    if (marks.isEmpty()) {
      newest = null;
    }
  }

  private int countThrough(long epoch) {
    if (lastCount <= marks.size()
        && (lastCount == 0 || marks.get(lastCount - 1).epoch() <= epoch)
        && (lastCount == marks.size() || marks.get(lastCount).epoch() > epoch)) {
      return lastCount;
    }
    int low = 0;
    int high = marks.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (marks.get(middle).epoch() <= epoch) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    lastCount = low;
    return low;
  }
}
