package io.aloha.engine.message;

import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.SlotLayout;
import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The verdict on an epoch: which batches it keeps, and its time.
 *
 * @param previous the epoch before it, so that a replica notices one that it lacks
 * @param version the membership version that closed it; a later one supersedes it
 * @param known what was committed when it was closed, which spares the log a record for each commit
 * @param layout in a version's fresh epoch, and in every epoch while slots move; else it is
 *     unchanged
 * @param level decides what the epoch's operations mean, on every replica and in every replay
 */
public record Cap(
    long epoch,
    long previous,
    long version,
    long timeMillis,
    StoredRecord.Commit known,
    List<Kept> kept,
    @Nullable SlotLayout layout,
    int level)
    implements StoredRecord {
  private static final int HAS_LAYOUT = 1;
  private static final int HAS_LEVEL = 2;

  /** The end of the empty history. */
  public static final Cap ORIGIN =
      new Cap(0, 0, 0, 0, new StoredRecord.Commit(0, 0), List.of(), null, Levels.FIRST);

  /** A front end's batches are kept through {@code lastBatch}. */
  public record Kept(long frontEnd, long lastBatch) {
    static List<Kept> readAll(Decoder in) {
      return in.list(item -> new Kept(item.number(), item.number()));
    }

    static void writeAll(List<Kept> all, Encoder out) {
      out.list(all, (entry, item) -> item.number(entry.frontEnd()).number(entry.lastBatch()));
    }

    /** 0 for a front end that the list does not name. */
    public static long lastBatch(List<Kept> all, long frontEnd) {
      for (Kept entry : all) {
        if (entry.frontEnd() == frontEnd) {
          return entry.lastBatch();
        }
      }
      return 0;
    }
  }

  /** 0 for a front end that the cap does not name. */
  public long lastBatch(long frontEnd) {
    return Kept.lastBatch(kept, frontEnd);
  }

  static Cap read(Decoder in) {
    long epoch = in.number();
    long previous = in.number();
    long version = in.number();
    long timeMillis = in.number();
    StoredRecord.Commit known = StoredRecord.Commit.read(in);
    List<Kept> kept = Kept.readAll(in);
    int present = in.bounded(HAS_LAYOUT | HAS_LEVEL);
    return new Cap(
        epoch,
        previous,
        version,
        timeMillis,
        known,
        kept,
        (present & HAS_LAYOUT) == 0 ? null : LayoutCodec.read(in),
        (present & HAS_LEVEL) == 0 ? Levels.FIRST : in.bounded(Integer.MAX_VALUE));
  }

  @Override
  public void write(Encoder out) {
    out.number(epoch).number(previous).number(version).number(timeMillis);
    known.write(out);
    Kept.writeAll(kept, out);
    out.number((layout == null ? 0 : HAS_LAYOUT) | (level == Levels.FIRST ? 0 : HAS_LEVEL));
    if (layout != null) {
      LayoutCodec.write(layout, out);
    }
    if (level != Levels.FIRST) {
      out.number(level);
    }
  }
}
