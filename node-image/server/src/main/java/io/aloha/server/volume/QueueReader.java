package io.aloha.server.volume;

import io.aloha.cluster.wire.MalformedException;
import io.aloha.engine.host.DamageException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Reads a queue's records with plain reads, trusting nothing in the file. Chronicle's tailer would
 * take a zeroed header for the end, wait on an unfinished one, and fault on a short file.
 */
final class QueueReader implements AutoCloseable {
  // The header of a Chronicle excerpt: two flags and a length, aligned to four bytes.
  private static final int UNFINISHED = 1 << 31;
  private static final int METADATA = 1 << 30;
  private static final int LENGTH = METADATA - 1;

  private static final int READ_AHEAD_BYTES = 64 << 10;

  private final Path file;
  private final RecordPieces pieces;
  private @Nullable FileChannel channel;
  private ByteBuffer window = ByteBuffer.allocate(0);
  private long windowOffset;
  private long offset;
  private long pieceOffset;
  private long records = RecordPieces.PREAMBLE;
  private boolean unreadable;

  QueueReader(Path queue, QueueExtent extent) {
    file = RecordPieces.file(queue);
    pieces = new RecordPieces(extent.salt());
  }

  /** How many records have been read. */
  long records() {
    return Math.max(records, 0);
  }

  /** The offset after the last record read. */
  long end() {
    return offset;
  }

  /** Whether the last failure was the disk's refusal to read, and not wrong bytes. */
  boolean unreadable() {
    return unreadable;
  }

  /** Forgets what was read ahead, as the file has grown since. */
  void refresh() {
    window.limit(0);
  }

  /** Reads a record that must be there. A failure does not move the reader. */
  byte[] next() throws DamageException {
    try {
      if (records == RecordPieces.PREAMBLE) {
        VolumeFormat.open(file, readRecord());
      }
      return readRecord();
    } catch (MalformedException e) {
      throw new DamageException(
          VolumeFormat.damage(file, pieceOffset, String.valueOf(e.getMessage())));
    } catch (IOException e) {
      unreadable = true;
      throw new DamageException(VolumeFormat.damage(file, pieceOffset, VolumeFolder.describe(e)));
    }
  }

  @Override
  public void close() {
    try {
      if (channel != null) {
        channel.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private byte[] readRecord() throws IOException {
    long at = offset;
    byte[] record = null;
    int filled = 0;
    do {
      at = skipMetadata(at);
      int framed = intAt(at) & LENGTH;
      int checksum = intAt(at + Integer.BYTES);
      int remaining = intAt(at + 2 * Integer.BYTES);
      int length = RecordPieces.length(remaining);
      if (remaining <= 0
          || aligned(framed) != aligned(RecordPieces.HEADER_BYTES + length)
          || (record != null && remaining != record.length - filled)) {
        throw new MalformedException("a record's length is wrong");
      }
      at += Integer.BYTES + RecordPieces.HEADER_BYTES;
      int start = load(at, length);
      if (pieces.checksum(records, remaining, window.array(), start) != checksum) {
        throw new MalformedException("a record's checksum is wrong");
      }
      if (record == null) {
        record = new byte[remaining];
      }
      System.arraycopy(window.array(), start, record, filled, length);
      filled += length;
      at += length;
    } while (filled < record.length);
    offset = at;
    records++;
    return record;
  }

  /** Steps over Chronicle's own header and indexes, to the next piece. */
  private long skipMetadata(long from) throws IOException {
    for (pieceOffset = aligned(from); ; ) {
      int header = intAt(pieceOffset);
      if (header == 0 || (header & UNFINISHED) != 0) {
        throw new MalformedException("a record is missing");
      }
      if ((header & METADATA) == 0) {
        return pieceOffset;
      }
      long next = aligned(pieceOffset + Integer.BYTES + (header & LENGTH));
      load(next, Integer.BYTES);
      pieceOffset = next;
    }
  }

  private int intAt(long at) throws IOException {
    int start = load(at, Integer.BYTES);
    return window.getInt(start);
  }

  /** Brings a range of the file into the window, and returns where it starts there. */
  private int load(long at, int length) throws IOException {
    if (at < windowOffset || at + length > windowOffset + window.limit()) {
      fill(at, length);
    }
    return (int) (at - windowOffset);
  }

  private void fill(long at, int length) throws IOException {
    if (channel == null) {
      channel = FileChannel.open(file);
    }
    int wanted = length + READ_AHEAD_BYTES;
    if (window.capacity() < wanted) {
      window = ByteBuffer.allocate(wanted + READ_AHEAD_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    }
    windowOffset = at;
    window.clear().limit(wanted);
    try {
      while (window.position() < length) {
        if (channel.read(window, at + window.position()) < 0) {
          throw new MalformedException("the file ends too soon");
        }
      }
    } finally {
      window.flip();
    }
  }

  private static long aligned(long value) {
    return (value + 3) & ~3L;
  }
}
