package io.aloha.server.volume;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import io.aloha.server.disk.DurableFiles;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.bytes.SyncMode;
import net.openhft.chronicle.core.io.BackgroundResourceReleaser;
import net.openhft.chronicle.queue.ChronicleQueue;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import net.openhft.chronicle.queue.rollcycles.SparseRollCycles;
import net.openhft.chronicle.wire.DocumentContext;

/**
 * Writes one new Chronicle Queue, from one thread at a time. No queue is ever opened for writing
 * again, so a lock that a killed process left in it stops nobody.
 */
final class QueueWriter implements Closeable {
  private static final int MAPPING_BYTES = 16 << 20;
  private static final int INDEX_ENTRIES = 64;

  /** More than Chronicle's header, an index block and a piece's framing take together. */
  private static final int SLACK_BYTES = 8 << 10;

  private static final int RESERVE_AHEAD_BYTES = 256 << 10;

  /** Small, as a larger write makes larger cache pages, which every sync then writes whole. */
  private static final ByteBuffer ZEROS = ByteBuffer.allocateDirect(16 << 10);

  static {
    System.setProperty("chronicle.analytics.disable", "true");
    System.setProperty("chronicle.announcer.disable", "true");
    // Each of these would keep a thread that wakes while the node is idle.
    System.setProperty("chronicle.disk.monitor.disable", "true");
    System.setProperty("background.releaser", "false");
  }

  private final Path folder;
  private final QueueExtent identity;
  private final RecordPieces pieces;
  private final FileChannel channel;
  private final ChronicleQueue queue;
  private final ExcerptAppender appender;
  private long records = RecordPieces.PREAMBLE;
  private long end;
  private long synced;
  private long reserved;

  /** Makes the queue, durably and with no records. */
  QueueWriter(Path folder, QueueExtent identity) throws IOException {
    this.folder = folder;
    this.identity = identity;
    pieces = new RecordPieces(identity.salt());
    DurableFiles.createFolder(folder);
    queue = builder(folder).build();
    appender = queue.createAppender();
    appender.singleThreadedCheckDisabled(true);
    // Not earlier: a new appender waits ten seconds for the header of a file that it finds.
    channel = FileChannel.open(RecordPieces.file(folder), CREATE_NEW, WRITE);
    append(VolumeFormat.end(VolumeFormat.begin()));
    sync();
    DurableFiles.syncName(RecordPieces.file(folder));
  }

  static SingleChronicleQueueBuilder builder(Path folder) {
    return SingleChronicleQueueBuilder.binary(folder)
        .timeProvider(() -> 0)
        .rollCycle(SparseRollCycles.HUGE_DAILY_XSPARSE)
        .indexCount(INDEX_ENTRIES)
        .blockSize(MAPPING_BYTES)
        // Chronicle's own sync covers one mapping, and only logs a failure.
        .syncMode(SyncMode.NONE);
  }

  /** Cuts a finished queue's file at {@code end}, durably, and removes what only writers need. */
  static void trim(Path folder, long end) throws IOException {
    try (FileChannel file = FileChannel.open(RecordPieces.file(folder), WRITE)) {
      file.truncate(end).force(true);
    }
    Files.deleteIfExists(folder.resolve("metadata.cq4t"));
  }

  void append(byte[] record) throws IOException {
    for (int offset = 0; offset < record.length; offset += RecordPieces.MAX_BYTES) {
      int remaining = record.length - offset;
      reserve(RecordPieces.length(remaining));
      try (DocumentContext excerpt = appender.writingDocument()) {
        Bytes<?> out = excerpt.wire().bytes();
        out.writeInt(pieces.checksum(records, remaining, record, offset));
        out.writeInt(remaining);
        out.write(record, offset, RecordPieces.length(remaining));
        end = out.writePosition();
      }
    }
    records++;
  }

  QueueExtent extent() {
    return identity.withRecords(records);
  }

  long unsyncedBytes() {
    return end - synced;
  }

  void sync() throws IOException {
    channel.force(false);
    synced = end;
  }

  /** Syncs and closes the queue, and gives back the space that it had reserved. */
  void finish() throws IOException {
    sync();
    close();
    trim(folder, end);
  }

  /** Unmaps the file, without which deleting it would free nothing. */
  @Override
  public void close() throws IOException {
    queue.close();
    BackgroundResourceReleaser.releasePendingResources();
    channel.close();
  }

  /**
   * Fills the sparse file with zeros ahead of Chronicle. A full disk is then an error here and not
   * a memory fault, and most syncs have no blocks to allocate.
   */
  private void reserve(int bytes) throws IOException {
    long needed = end + bytes + SLACK_BYTES;
    if (reserved < needed) {
      for (; reserved < needed + RESERVE_AHEAD_BYTES; reserved += ZEROS.capacity()) {
        DurableFiles.writeAt(channel, ZEROS.duplicate(), reserved);
      }
    }
  }
}
