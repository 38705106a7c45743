package io.aloha.server.volume;

import io.aloha.cluster.HaltException;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.MalformedException;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/**
 * How every file of a volume states its format, and how the small ones are checksummed. The
 * manifest's format is the volume's level. All other files have the first format.
 */
final class VolumeFormat {

  /** "ALOHAVOL" in ASCII. */
  private static final long MAGIC = 0x4C4F5641484F4C41L;

  private VolumeFormat() {}

  /** A sound file's format version, and what lies between {@link #begin} and {@link #end}. */
  record Opened(int version, Decoder body) {}

  static Encoder begin() {
    return begin(Levels.FIRST);
  }

  static Encoder begin(int version) {
    return new Encoder().i64(MAGIC).u16(version);
  }

  /** Ends what {@link #begin} started with its checksum. */
  static byte[] end(Encoder out) {
    return out.i64(checksum(out.array(), out.size())).take();
  }

  /**
   * Checks a file. The checksum is judged before the version, so that a flipped bit never reads as
   * a newer format.
   *
   * @throws MalformedException if the bytes are damaged
   */
  static Opened open(Path file, byte[] bytes) {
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
    if (version > Levels.NEWEST) {
      throw new HaltException(
          "%s has format %d, but this release reads only up to %d; run the release that wrote it"
              .formatted(file, version, Levels.NEWEST));
    }
    return new Opened(version, in);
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
