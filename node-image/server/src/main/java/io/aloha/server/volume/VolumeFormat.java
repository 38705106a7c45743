package io.aloha.server.volume;

import io.aloha.cluster.HaltException;
import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.MalformedException;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/** How every file of a volume states its format, and how the small ones are checksummed. */
final class VolumeFormat {
  static final int VERSION = 1;

  /** "ALOHAVOL" in ASCII. */
  private static final long MAGIC = 0x4C4F5641484F4C41L;

  private VolumeFormat() {}

  static Encoder begin() {
    return new Encoder().i64(MAGIC).u16(VERSION);
  }

  /** Ends what {@link #begin} started with its checksum. */
  static byte[] end(Encoder out) {
    return out.i64(checksum(out.array(), out.size())).take();
  }

  /**
   * Gives what lies between {@link #begin} and {@link #end}. The checksum is judged before the
   * version, so that a flipped bit never reads as a newer format.
   *
   * @throws MalformedException if the bytes are damaged
   */
  static Decoder open(Path file, byte[] bytes) {
    int length = bytes.length - Long.BYTES;
    if (length < 0
        || new Decoder().wrap(bytes, length, Long.BYTES).i64() != checksum(bytes, length)) {
      throw new MalformedException("its checksum is wrong");
    }
    Decoder in = new Decoder().wrap(bytes, 0, length);
    if (in.i64() != MAGIC) {
      throw new MalformedException("it is not part of a volume");
    }
    int version = in.u16();
    if (version > VERSION) {
      throw new HaltException(
          "%s has format %d, but this release reads only up to %d; run the release that wrote it"
              .formatted(file, version, VERSION));
    }
    return in;
  }

  static String damage(Path file, long offset, String problem) {
    return file + " is damaged at offset " + offset + ": " + problem;
  }

  private static long checksum(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return crc.getValue();
  }
}
