package io.aloha.server.volume;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/**
 * How records lie in a queue. Each is one or more pieces, and each piece one Chronicle excerpt: a
 * checksum, the number of the record's bytes from here on, and up to {@link #MAX_BYTES} of them.
 */
final class RecordPieces {
  static final int MAX_BYTES = 1 << 20;
  static final int HEADER_BYTES = 2 * Integer.BYTES;

  /** The index of the record that starts each queue and states its format. */
  static final long PREAMBLE = -1;

  private final long salt;
  private final CRC32C crc = new CRC32C();
  private final ByteBuffer place = ByteBuffer.allocate(20).order(ByteOrder.LITTLE_ENDIAN);

  RecordPieces(long salt) {
    this.salt = salt;
  }

  /** A queue's only data file, as its clock stands still. */
  static Path file(Path queue) {
    return queue.resolve("19700101HX.cq4");
  }

  static int length(int remaining) {
    return Math.min(remaining, MAX_BYTES);
  }

  /** Covers the piece's place too, so that a missing, repeated or foreign piece fails it. */
  int checksum(long index, int remaining, byte[] bytes, int offset) {
    crc.reset();
    crc.update(place.clear().putLong(salt).putLong(index).putInt(remaining).flip());
    crc.update(bytes, offset, length(remaining));
    return (int) crc.getValue();
  }
}
