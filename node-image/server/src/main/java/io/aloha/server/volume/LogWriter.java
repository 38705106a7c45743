package io.aloha.server.volume;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Carries out the backlog, and makes every change to the manifest. It runs on the log's thread. */
final class LogWriter implements Closeable {
  private final VolumeFolder folder;
  private final LogBacklog backlog;
  private final Executor loop;
  private final SyncWatermark watermark;
  private VolumeManifest manifest;
  private @Nullable QueueWriter segment;

  LogWriter(VolumeFolder folder, VolumeManifest manifest, LogBacklog backlog, Executor loop)
      throws IOException {
    this.folder = folder;
    this.manifest = manifest;
    this.backlog = backlog;
    this.loop = loop;
    watermark = new SyncWatermark(folder.watermark());
  }

  /** Writes all that waits, and serves every waiting sync with one. */
  void drain() throws IOException {
    LogBacklog.Work work = backlog.take();
    if (work.level() > manifest.level()) {
      raiseLevel(work.level());
    }
    int next = 0;
    for (LogBacklog.Roll roll : work.rolls()) {
      int until = (int) (roll.ordinal() - work.first());
      write(work.records().subList(next, until));
      next = until;
      roll(roll.number());
    }
    write(work.records().subList(next, work.records().size()));
    backlog.wrote(work.records().size(), manifest);
    if (!work.syncs().isEmpty()) {
      sync();
      // Only now may the back end acknowledge: every record before these requests is on the disk.
      work.syncs().forEach(loop::execute);
    }
  }

  /** Makes a finished checkpoint the volume's own. Returns the manifest that it replaced. */
  VolumeManifest publish(QueueExtent checkpoint, long firstSegment) throws IOException {
    // The manifest counts the open segment's records, so they must be on the disk before it is.
    // The drain also raises the level, which the checkpoint's records may need.
    drain();
    sync();
    VolumeManifest before = manifest;
    manifest = manifest.published(checkpoint, firstSegment);
    folder.store(manifest);
    backlog.wrote(0, manifest);
    return before;
  }

  void sync() throws IOException {
    if (segment != null && segment.unsyncedBytes() > 0) {
      segment.sync();
      // After the sync, so that the watermark never counts a record that a power cut can lose.
      watermark.write(segment.extent());
    }
  }

  @Override
  public void close() throws IOException {
    try (watermark) {
      if (segment != null) {
        segment.close();
      }
    }
  }

  private void write(List<byte[]> records) throws IOException {
    if (records.isEmpty()) {
      return;
    }
    if (segment == null) {
      throw new IllegalStateException("a record came before the first segment");
    }
    for (byte[] record : records) {
      segment.append(record);
    }
    manifest = manifest.grownTo(segment.extent().records());
  }

  /** The manifest is durable before any record that was appended at the new level is written. */
  private void raiseLevel(int level) throws IOException {
    // A stored manifest promises the records that it counts. Without this sync, a power cut would
    // turn a torn tail into damage.
    sync();
    manifest = manifest.raisedTo(level);
    folder.store(manifest);
  }

  /** The old segment is durable and sealed before the new one holds anything. */
  private void roll(long number) throws IOException {
    QueueExtent old = manifest.open();
    if (segment != null) {
      segment.finish();
    }
    QueueExtent next = QueueExtent.fresh(number);
    segment = new QueueWriter(folder.segment(next), next);
    manifest = manifest.rolledTo(next);
    folder.store(manifest);
    if (old != null && old.records() == 0) {
      folder.deleteQueues(each -> each == old.number());
    }
  }
}
