package io.aloha.tools.backup.stored;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The binary body of a file, as it is put together: big-endian numbers and counted bytes. */
final class FileBody {
  private final List<byte[]> pieces = new ArrayList<>();

  FileBody number(long number) {
    pieces.add(ByteBuffer.allocate(Long.BYTES).putLong(number).array());
    return this;
  }

  FileBody bytes(byte[] bytes) {
    pieces.add(ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array());
    pieces.add(bytes);
    return this;
  }

  List<byte[]> pieces() {
    return pieces;
  }

  static long takeNumber(ByteBuffer body, String file) {
    require(body.remaining() >= Long.BYTES, file);
    return body.getLong();
  }

  static byte[] takeBytes(ByteBuffer body, String file) {
    require(body.remaining() >= Integer.BYTES, file);
    int length = body.getInt();
    require(length >= 0 && length <= body.remaining(), file);
    byte[] bytes = new byte[length];
    body.get(bytes);
    return bytes;
  }

  private static void require(boolean fits, String file) {
    if (!fits) {
      throw FileEnvelope.altered(file, "a record runs past its end");
    }
  }
}
