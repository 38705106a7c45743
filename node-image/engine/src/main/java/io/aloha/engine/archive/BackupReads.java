package io.aloha.engine.archive;

import io.aloha.cluster.wire.Encoder;
import io.aloha.engine.message.Cap;
import io.aloha.engine.partition.EpochTimeline;
import io.aloha.engine.resharding.SlotOwnership;
import io.aloha.store.Store;
import io.aloha.store.backup.BackupChunk;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Serves the operations of backups and archives, whose forms {@link
 * io.aloha.commands.functor.SystemFunctors} gives.
 */
public final class BackupReads {
  private static final int PAGE_BYTES = 512 << 10;

  private final int partition;
  private final Store data;
  private final EpochTimeline timeline;
  private final SlotOwnership ownership;
  private final ChangeLog changeLog;

  public BackupReads(
      int partition,
      Store data,
      EpochTimeline timeline,
      SlotOwnership ownership,
      ChangeLog changeLog) {
    this.partition = partition;
    this.data = data;
    this.timeline = timeline;
    this.ownership = ownership;
    this.changeLog = changeLog;
  }

  /** The next page of keys at the end of an epoch, or null if that cannot be read. */
  public byte @Nullable [] export(long epoch, List<Long> cursors) {
    if (!ownership.isCompleteAt(epoch)) {
      return null;
    }
    long from =
        cursors.isEmpty()
            ? 0
            : partition < cursors.size() ? cursors.get(partition) : Store.END_CURSOR;
    BackupChunk chunk = new BackupChunk(false);
    long next = Store.END_CURSOR;
    if (from < Store.END_CURSOR && epoch >= ownership.ownedSince()) {
      Cap cap = timeline.atEpoch(epoch);
      if (cap == null) {
        return null;
      }
      long[] last = {-1};
      next =
          data.scan(
              cap.epoch(),
              from,
              (cursor, entry) -> {
                if (chunk.size() >= PAGE_BYTES && cursor != last[0]) {
                  return false;
                }
                last[0] = cursor;
                chunk.add(entry);
                return true;
              });
    }
    return new Encoder().number(next).sized(chunk.finish()).finish();
  }

  /** A page of whole epochs' changes, or null if some are no longer known. */
  public byte @Nullable [] changes(long afterEpoch, long lastEpoch) {
    Cap last = timeline.atEpoch(lastEpoch);
    if (last == null || !ownership.isCompleteAt(afterEpoch)) {
      return null;
    }
    Collection<ChangeLog.Changes> all =
        changeLog.between(Math.max(afterEpoch, ownership.ownedSince() - 1), last.epoch());
    if (all == null) {
      return null;
    }
    List<ChangeLog.Changes> page = new ArrayList<>();
    long bytes = 0;
    ChangeLog.Changes end = new ChangeLog.Changes(last.epoch(), last.timeMillis(), new byte[0]);
    for (ChangeLog.Changes changes : all) {
      if (bytes >= PAGE_BYTES) {
        end = page.get(page.size() - 1);
        break;
      }
      page.add(changes);
      bytes += changes.chunk().length;
    }
    return new Encoder()
        .number(end.epoch())
        .number(end.timeMillis())
        .list(
            page,
            (changes, out) ->
                out.number(changes.epoch()).number(changes.timeMillis()).sized(changes.chunk()))
        .finish();
  }
}
