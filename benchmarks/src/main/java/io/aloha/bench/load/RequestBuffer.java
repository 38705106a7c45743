package io.aloha.bench.load;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;

/** Commands in RESP that wait to be sent. What does not vary is encoded once, by {@link #head}. */
public final class RequestBuffer {
  /** {@code $8\r\n}, read as a little-endian number. */
  static final int WORD_HEADER = 0x0A0D3824;

  static final int WORD_BYTES = 14;

  private static final short LINE_END = 0x0A0D;
  private static final int FRAMING_BYTES = 32;

  private ByteBuffer buffer = allocate(16 << 10);

  /** Encodes the first words of a command that has so many more. */
  public static byte[] head(int more, String... words) {
    StringBuilder text = new StringBuilder("*" + (words.length + more) + "\r\n");
    for (String word : words) {
      text.append('$').append(word.length()).append("\r\n").append(word).append("\r\n");
    }
    return text.toString().getBytes(StandardCharsets.US_ASCII);
  }

  public void encoded(byte[] bytes) {
    reserve(bytes.length).put(bytes);
  }

  /** An argument of eight bytes, the lowest first. */
  public void word(long word) {
    reserve(WORD_BYTES).putInt(WORD_HEADER).putLong(word).putShort(LINE_END);
  }

  /** An argument made of an array's first bytes. */
  public void argument(byte[] bytes, int length) {
    header(length);
    buffer.put(bytes, 0, length).putShort(LINE_END);
  }

  /** An argument made of a prefix and a number in decimal. */
  public void numbered(byte[] prefix, int number) {
    header(prefix.length + digits(number));
    buffer.put(prefix);
    decimal(number);
    buffer.putShort(LINE_END);
  }

  /** Writes what the channel takes, and says whether that was everything. */
  boolean sendTo(WritableByteChannel channel) throws IOException {
    if (buffer.position() > 0) {
      channel.write(buffer.flip());
      buffer.compact();
    }
    return buffer.position() == 0;
  }

  private void header(int length) {
    reserve(length + FRAMING_BYTES).put((byte) '$');
    decimal(length);
    buffer.putShort(LINE_END);
  }

  private void decimal(int number) {
    int start = buffer.position();
    int end = start + digits(number);
    for (int at = end - 1, rest = number; at >= start; at--, rest /= 10) {
      buffer.put(at, (byte) ('0' + rest % 10));
    }
    buffer.position(end);
  }

  private static int digits(int number) {
    int digits = 1;
    for (int rest = number; rest >= 10; rest /= 10) {
      digits++;
    }
    return digits;
  }

  private ByteBuffer reserve(int bytes) {
    if (buffer.remaining() < bytes) {
      buffer = allocate(2 * (buffer.capacity() + bytes)).put(buffer.flip());
    }
    return buffer;
  }

  static ByteBuffer allocate(int bytes) {
    return ByteBuffer.allocateDirect(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
