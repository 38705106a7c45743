package io.aloha.server.network;

import io.aloha.cluster.wire.MalformedException;
import io.aloha.engine.host.Frame;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;

/**
 * A reusable view of the bytes that precede a message. They have a checksum of their own, so that a
 * garbled length is noticed before memory is spent on it.
 */
final class FrameHeader {
  static final int BYTES = 36;

  private static final int LENGTH = 0;
  private static final int VERSION = 4;
  private static final int SEQUENCE = 12;
  private static final int ACKNOWLEDGED = 20;
  private static final int MESSAGE_CHECKSUM = 28;
  private static final int HEADER_CHECKSUM = 32;

  private final byte[] bytes = new byte[BYTES];
  private final ByteBuffer fields = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  private final CRC32C crc = new CRC32C();

  byte[] bytes() {
    return bytes;
  }

  FrameHeader describe(Frame frame) {
    fields
        .putInt(LENGTH, frame.message().length)
        .putLong(VERSION, frame.version())
        .putLong(SEQUENCE, frame.sequence())
        .putLong(ACKNOWLEDGED, frame.acknowledged())
        .putInt(MESSAGE_CHECKSUM, checksum(frame.message(), frame.message().length))
        .putInt(HEADER_CHECKSUM, checksum(bytes, HEADER_CHECKSUM));
    return this;
  }

  int messageLength() {
    int length = fields.getInt(LENGTH);
    if (fields.getInt(HEADER_CHECKSUM) != checksum(bytes, HEADER_CHECKSUM)) {
      throw new MalformedException("a frame's header fails its checksum");
    } else if (length < 0 || length > Frame.MAX_MESSAGE_BYTES) {
      throw new MalformedException("a message claims to be longer than any can be");
    }
    return length;
  }

  Frame frame(byte[] message) {
    if (fields.getInt(MESSAGE_CHECKSUM) != checksum(message, message.length)) {
      throw new MalformedException("a message fails its checksum");
    }
    return new Frame(
        fields.getLong(VERSION), fields.getLong(SEQUENCE), fields.getLong(ACKNOWLEDGED), message);
  }

  private int checksum(byte[] source, int length) {
    crc.reset();
    crc.update(source, 0, length);
    return (int) crc.getValue();
  }
}
