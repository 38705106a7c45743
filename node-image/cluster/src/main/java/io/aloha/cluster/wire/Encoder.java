package io.aloha.cluster.wire;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.BiConsumer;

/** A growing, reusable buffer that {@link Decoder} reads back. */
public final class Encoder {
  static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int INITIAL_BYTES = 64;
  private static final int RETAINED_BYTES = 1 << 20;

  /** Above this size it grows by half, and not to the double. */
  private static final int DOUBLING_BYTES = 64 << 10;

  private byte[] bytes = new byte[INITIAL_BYTES];
  private int size;

  public int size() {
    return size;
  }

  /** The backing array, valid up to {@link #size} and until the next write. */
  public byte[] array() {
    return bytes;
  }

  /** Returns what was written and empties the buffer. */
  public byte[] take() {
    byte[] written = Arrays.copyOf(bytes, size);
    clear();
    return written;
  }

  /**
   * Returns what was written, without a copy if it fills the buffer. The encoder must not be used
   * again.
   */
  public byte[] finish() {
    return size == bytes.length ? bytes : Arrays.copyOf(bytes, size);
  }

  /** Removes and returns what was written from that offset on. */
  public byte[] cutAt(int offset) {
    byte[] tail = Arrays.copyOfRange(bytes, offset, size);
    size = offset;
    return tail;
  }

  /** Empties the buffer, and lets go of the memory that one large message needed. */
  public void clear() {
    size = 0;
    if (bytes.length > RETAINED_BYTES) {
      bytes = new byte[INITIAL_BYTES];
    }
  }

  /** Adds so many bytes for the caller to fill in, and returns their offset in {@link #array}. */
  public int claim(int count) {
    reserve(count);
    size += count;
    return size - count;
  }

  public Encoder u8(int value) {
    int at = claim(1);
    bytes[at] = (byte) value;
    return this;
  }

  public Encoder flag(boolean value) {
    return u8(value ? 1 : 0);
  }

  public Encoder u16(int value) {
    int at = claim(2);
    bytes[at] = (byte) value;
    bytes[at + 1] = (byte) (value >>> 8);
    return this;
  }

  public Encoder i64(long value) {
    int at = claim(Long.BYTES);
    LONG.set(bytes, at, value);
    return this;
  }

  /** Writes a number in one to ten bytes; small non-negative ones are shortest. */
  public Encoder number(long value) {
    if ((value & ~0x7FL) == 0) {
      return u8((int) value);
    }
    reserve(10);
    size = putNumber(size, value);
    return this;
  }

  public Encoder raw(byte[] source, int offset, int length) {
    int at = claim(length);
    int last = length - Long.BYTES;
    if (last >= 0 && last <= Long.BYTES) {
      // Two words that may overlap take less time than a call.
      LONG.set(bytes, at, (long) LONG.get(source, offset));
      LONG.set(bytes, at + last, (long) LONG.get(source, offset + last));
    } else {
      System.arraycopy(source, offset, bytes, at, length);
    }
    return this;
  }

  /** Writes the length, then the bytes. */
  public Encoder sized(byte[] source, int offset, int length) {
    return number(length).raw(source, offset, length);
  }

  public Encoder sized(byte[] source) {
    return sized(source, 0, source.length);
  }

  public Encoder text(String value) {
    return sized(value.getBytes(StandardCharsets.UTF_8));
  }

  public <T> Encoder list(Collection<T> items, BiConsumer<T, Encoder> writer) {
    number(items.size());
    items.forEach(item -> writer.accept(item, this));
    return this;
  }

  public Encoder numbers(Collection<Long> values) {
    return list(values, (value, out) -> out.number(value));
  }

  /** Writes a constant's position, which makes the order of its enum part of the format. */
  @SuppressWarnings("EnumOrdinal")
  public Encoder choice(Enum<?> constant) {
    return number(constant.ordinal());
  }

  /** Starts a sized field whose length is not known yet. Pass the result to {@link #endSized}. */
  public int beginSized() {
    u8(0);
    return size;
  }

  public void endSized(int start) {
    int length = size - start;
    if (length < 0x80) {
      bytes[start - 1] = (byte) length;
    } else {
      int extra = (Integer.SIZE - 1 - Integer.numberOfLeadingZeros(length)) / 7;
      claim(extra);
      System.arraycopy(bytes, start, bytes, start + extra, length);
      putNumber(start - 1, length);
    }
  }

  private int putNumber(int position, long value) {
    while ((value & ~0x7FL) != 0) {
      bytes[position++] = (byte) (value | 0x80);
      value >>>= 7;
    }
    bytes[position] = (byte) value;
    return position + 1;
  }

  /** Makes room for so many more bytes. */
  public void reserve(int more) {
    if (more > bytes.length - size) {
      grow(more);
    }
  }

  private void grow(int more) {
    int usual = size + (size < DOUBLING_BYTES ? size : size >> 1);
    bytes = Arrays.copyOf(bytes, Math.max(Math.addExact(size, more), usual));
  }
}
