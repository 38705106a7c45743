package io.aloha.engine.message;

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
 */
public record Cap(
    long epoch,
    long previous,
    long version,
    long timeMillis,
    StoredRecord.Commit known,
    List<Kept> kept,
    @Nullable SlotLayout layout)
    implements StoredRecord {
  /** The end of the empty history. */
  public static final Cap ORIGIN =
      new Cap(0, 0, 0, 0, new StoredRecord.Commit(0, 0), List.of(), null);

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
    return new Cap(
        in.number(),
        in.number(),
        in.number(),
        in.number(),
        StoredRecord.Commit.read(in),
        Kept.readAll(in),
        in.flag() ? LayoutCodec.read(in) : null);
  }

  @Override
  public void write(Encoder out) {
    out.number(epoch).number(previous).number(version).number(timeMillis);
    known.write(out);
    Kept.writeAll(kept, out);
    out.flag(layout != null);
    if (layout != null) {
      LayoutCodec.write(layout, out);
    }
  }
}
