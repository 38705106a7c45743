package io.aloha.engine.partition;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.procedure.Bytes;
import io.aloha.store.Store;
import java.util.List;
import java.util.stream.Stream;

/**
 * The epochs that backups and archives have asked to stay readable. They are set by logged
 * operations and recorded in the hidden store, so every replica has them, also after a restart.
 */
public final class EpochHolds {
  public static final int MOST = 16;

  private static final CopiedKey RECORD = new CopiedKey(0, new byte[] {'h'});

  /**
   * One hold.
   *
   * @param changes what every later epoch writes is to be kept too
   */
  public record Hold(Bytes name, long epoch, long untilMillis, boolean changes) {}

  private final Store hidden;
  private List<Hold> holds = List.of();

  public EpochHolds(Store hidden) {
    this.hidden = hidden;
  }

  /** Takes up the record that a snapshot has brought, if it has. */
  public void load() {
    Decoder in = RECORD.read(hidden);
    holds =
        in == null
            ? List.of()
            : in.list(
                item ->
                    new Hold(Bytes.of(item.sized()), item.number(), item.number(), item.flag()));
  }

  public byte[] encoded() {
    return encode(holds);
  }

  private static byte[] encode(List<Hold> all) {
    return new Encoder()
        .list(
            all,
            (hold, out) ->
                out.sized(hold.name().toArray())
                    .number(hold.epoch())
                    .number(hold.untilMillis())
                    .flag(hold.changes()))
        .finish();
  }

  public void clear() {
    replace(encode(List.of()));
  }

  public void replace(byte[] encoded) {
    RECORD.write(hidden, encoded);
    load();
  }

  /** Puts a hold in the place of its namesake, and says whether there was room. */
  public boolean set(Hold hold, long nowMillis) {
    List<Hold> next =
        Stream.concat(
                holds.stream().filter(old -> !old.name().equals(hold.name())), Stream.of(hold))
            .filter(any -> any.untilMillis() > nowMillis)
            .toList();
    if (next.size() <= MOST) {
      replace(encode(next));
    }
    return next.size() <= MOST;
  }

  /** The oldest epoch that is held at that time, or {@link Long#MAX_VALUE}. */
  public long oldest(long nowMillis) {
    return oldest(nowMillis, false);
  }

  /** The same, perhaps only of the holds that ask for changes. */
  public long oldest(long nowMillis, boolean onlyWithChanges) {
    long oldest = Long.MAX_VALUE;
    for (int i = 0; i < holds.size(); i++) {
      Hold hold = holds.get(i);
      if (hold.untilMillis() > nowMillis && (hold.changes() || !onlyWithChanges)) {
        oldest = Math.min(oldest, hold.epoch());
      }
    }
    return oldest;
  }
}
