package io.aloha.server.volume;

import io.aloha.engine.host.Volume;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executor;

/** Writes drafts on a thread of their own, so that they never hold up the log's syncs. */
final class CheckpointFiles implements Closeable {
  /** One huge sync at the end would stall the log, which shares the disk. */
  private static final long SYNC_EVERY_BYTES = 8 << 20;

  private final VolumeFolder folder;
  private final DiskThread thread;
  private final DiskThread logThread;
  private final LogWriter log;
  private final Executor loop;
  private final Map<QueueExtent, QueueWriter> writers = new HashMap<>();

  CheckpointFiles(
      VolumeFolder folder, DiskThread thread, DiskThread logThread, LogWriter log, Executor loop) {
    this.folder = folder;
    this.thread = thread;
    this.logThread = logThread;
    this.log = log;
    this.loop = loop;
  }

  Volume.CheckpointDraft draft(long number) {
    return new Draft(QueueExtent.fresh(number));
  }

  /** Call it once the thread has ended. The next open deletes unfinished drafts. */
  @Override
  public void close() throws IOException {
    for (QueueWriter writer : writers.values()) {
      writer.close();
    }
  }

  private final class Draft implements Volume.CheckpointDraft {
    private final QueueExtent identity;
    private boolean ended;
    private volatile boolean abandoned;

    Draft(QueueExtent identity) {
      this.identity = identity;
    }

    @Override
    public void append(byte[] record, Runnable done) {
      ChronicleVolume.checkRecord(record);
      checkOpen();
      thread.submit(
          () -> {
            if (!abandoned) {
              QueueWriter writer = writer();
              writer.append(record);
              if (writer.unsyncedBytes() > SYNC_EVERY_BYTES) {
                writer.sync();
              }
              loop.execute(done);
            }
          });
    }

    @Override
    public void publish(long firstSegment, Runnable done) {
      checkOpen();
      ended = true;
      thread.submit(
          () -> {
            QueueWriter writer = writer();
            writer.finish();
            writers.remove(identity);
            logThread.submit(() -> replace(writer.extent(), firstSegment, done));
          });
    }

    @Override
    public void abandon() {
      if (ended) {
        return;
      }
      ended = true;
      abandoned = true;
      thread.submit(
          () -> {
            QueueWriter writer = writers.remove(identity);
            if (writer != null) {
              writer.close();
              folder.deleteQueues(number -> number == identity.number());
            }
          });
    }

    private void replace(QueueExtent written, long firstSegment, Runnable done) throws IOException {
      VolumeManifest before = log.publish(written, firstSegment);
      VolumeManifest after = before.published(written, firstSegment);
      thread.submit(
          () -> {
            // Safe only here: the manifest that no longer names these queues is already durable.
            folder.deleteQueues(number -> before.keeps(number) && !after.keeps(number));
            loop.execute(done);
          });
    }

    private QueueWriter writer() throws IOException {
      QueueWriter writer = writers.get(identity);
      if (writer == null) {
        writer = new QueueWriter(folder.checkpoint(identity), identity);
        writers.put(identity, writer);
      }
      return writer;
    }

    private void checkOpen() {
      if (ended) {
        throw new IllegalStateException("the draft was already published or abandoned");
      }
    }
  }
}
