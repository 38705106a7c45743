package io.aloha.engine.archive;

import io.aloha.commands.functor.FunctorProcessor;
import io.aloha.engine.partition.CopiedKey;
import io.aloha.engine.partition.WrittenKeys;
import io.aloha.store.KeyEntry;
import io.aloha.store.Store;
import io.aloha.store.backup.BackupChunk;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What the latest epochs wrote, kept while a hold asks for it. It is only in memory: the hold also
 * keeps the log, from which a replay makes it again.
 */
public final class ChangeLog {
  private static final int BYTES_PER_EPOCH = 96;

  /** One epoch's writes, as a {@link BackupChunk}. */
  record Changes(long epoch, long timeMillis, byte[] chunk) {}

  private final TreeMap<Long, Changes> epochs = new TreeMap<>();
  private final long limitBytes;
  private long completeAfter;
  private long bytes;

  /** A small write to a large value takes much room here, so past its limit it leaves a gap. */
  public ChangeLog(long completeAfter, long limitBytes) {
    this.limitBytes = limitBytes;
    this.completeAfter = completeAfter;
  }

  /** Notes the store's current epoch, whose operations are all computed. */
  public void add(WrittenKeys written, Store data) {
    if (written.keys.isEmpty() && !written.flushed) {
      return;
    }
    BackupChunk chunk = new BackupChunk(written.flushed);
    for (CopiedKey key : written.keys) {
      KeyEntry entry = key.find(data);
      if (entry == null) {
        chunk.addDeleted(key.name());
      } else {
        chunk.add(entry);
      }
      if (bytes + chunk.size() > limitBytes || chunk.size() > FunctorProcessor.MAX_RESULTS_BYTES) {
        forgetThrough(data.epoch());
        return;
      }
    }
    bytes += BYTES_PER_EPOCH + chunk.size();
    epochs.put(data.epoch(), new Changes(data.epoch(), data.timeMillis(), chunk.finish()));
  }

  public void forgetThrough(long epoch) {
    completeAfter = Math.max(completeAfter, epoch);
    while (!epochs.isEmpty() && epochs.firstKey() <= epoch) {
      bytes -= BYTES_PER_EPOCH + epochs.pollFirstEntry().getValue().chunk().length;
    }
  }

  /** The epochs after one and through another that wrote something, or null if some are unknown. */
  @Nullable Collection<Changes> between(long after, long through) {
    if (after >= through) {
      return List.of();
    }
    return after < completeAfter ? null : epochs.subMap(after, false, through, true).values();
  }

  public long usedBytes() {
    return bytes;
  }
}
