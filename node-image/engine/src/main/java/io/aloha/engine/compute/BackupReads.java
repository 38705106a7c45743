package io.aloha.engine.compute;

import io.aloha.engine.backup.Chunk;
import io.aloha.engine.message.Cap;
import io.aloha.engine.store.Store;
import io.aloha.engine.wire.Encoder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Serves the operations of backups and archives, whose forms {@link SystemFunctors} gives. */
final class BackupReads {
  private static final int PAGE_BYTES = 512 << 10;

  private final int partition;
  private final Stores stores;

  BackupReads(int partition, Stores stores) {
    this.partition = partition;
    this.stores = stores;
  }

  /** The next page of keys at the end of an epoch, or null if that cannot be read. */
  byte @Nullable [] export(long epoch, List<Long> cursors) {
    if (!stores.tenure().isCompleteAt(epoch)) {
      return null;
    }
    long from =
        cursors.isEmpty()
            ? 0
            : partition < cursors.size() ? cursors.get(partition) : Store.END_CURSOR;
    Chunk chunk = new Chunk(false);
    long next = Store.END_CURSOR;
    if (from < Store.END_CURSOR && epoch >= stores.tenure().ownedSince()) {
      Cap cap = stores.timeline().atEpoch(epoch);
      if (cap == null) {
        return null;
      }
      long[] last = {-1};
      next =
          stores
              .data()
              .scan(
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
  byte @Nullable [] changes(long afterEpoch, long lastEpoch) {
    Cap last = stores.timeline().atEpoch(lastEpoch);
    if (last == null || !stores.tenure().isCompleteAt(afterEpoch)) {
      return null;
    }
    Collection<ChangeLog.Changes> all =
        stores
            .changes()
            .between(Math.max(afterEpoch, stores.tenure().ownedSince() - 1), last.epoch());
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
