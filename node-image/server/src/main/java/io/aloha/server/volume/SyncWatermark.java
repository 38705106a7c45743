package io.aloha.server.volume;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.MalformedException;
import io.aloha.engine.host.DamageException;
import io.aloha.server.disk.DurableFiles;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;

/**
 * How many records of the open segment are known to be synced. It is written after each sync and
 * never synced itself, so whatever the disk holds is a true lower bound. Writes alternate between
 * two pages, so a torn one leaves the other.
 */
final class SyncWatermark implements Closeable {
  private static final int PAGE_BYTES = 4096;
  private static final byte[] NOTHING_SYNCED = encode(new QueueExtent(0, 0, 0));
  private static final int SLOT_BYTES = NOTHING_SYNCED.length;

  private final FileChannel channel;
  private int nextOffset;

  SyncWatermark(Path file) throws IOException {
    channel = FileChannel.open(file, StandardOpenOption.WRITE);
  }

  /** Makes the file anew, for a volume without an open segment. */
  static void reset(Path file) throws IOException {
    byte[] slots = Arrays.copyOf(NOTHING_SYNCED, PAGE_BYTES + SLOT_BYTES);
    System.arraycopy(NOTHING_SYNCED, 0, slots, PAGE_BYTES, SLOT_BYTES);
    DurableFiles.replace(file, slots);
  }

  static long read(Path file, QueueExtent segment) throws DamageException {
    byte[] slots;
    try {
      slots = Arrays.copyOf(Files.readAllBytes(file), PAGE_BYTES + SLOT_BYTES);
    } catch (IOException e) {
      throw new DamageException(VolumeFormat.damage(file, 0, VolumeFolder.describe(e)));
    }
    long synced = Math.max(slot(file, slots, 0, segment), slot(file, slots, PAGE_BYTES, segment));
    if (synced < 0) {
      throw new DamageException(VolumeFormat.damage(file, 0, "both its checksums are wrong"));
    }
    return synced;
  }

  void write(QueueExtent synced) throws IOException {
    DurableFiles.writeAt(channel, ByteBuffer.wrap(encode(synced)), nextOffset);
    nextOffset = PAGE_BYTES - nextOffset;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private static byte[] encode(QueueExtent synced) {
    return VolumeFormat.end(VolumeFormat.begin().i64(synced.salt()).i64(synced.records()));
  }

  /** The count in one slot: 0 if it is of an earlier segment, and -1 if it is damaged. */
  private static long slot(Path file, byte[] slots, int offset, QueueExtent segment) {
    try {
      Decoder in =
          VolumeFormat.open(file, Arrays.copyOfRange(slots, offset, offset + SLOT_BYTES)).body();
      return in.i64() == segment.salt() ? in.i64() : 0;
    } catch (MalformedException e) {
      return -1;
    }
  }
}
