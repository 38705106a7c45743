package io.aloha.cluster.wire;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * A reusable cursor over bytes that {@link Encoder} wrote. Every read checks its bounds and throws
 * {@link MalformedException}, so no input makes it allocate more than the input's own size allows.
 */
public final class Decoder {
  private static final byte[] EMPTY = {};
  private static final int PRESIZED_ITEMS = 64;

  private byte[] bytes;
  private int position;
  private int limit;

  public Decoder() {
    this(EMPTY);
  }

  public Decoder(byte[] bytes) {
    this.bytes = bytes;
    this.limit = bytes.length;
  }

  public Decoder wrap(byte[] source, int offset, int length) {
    // Storing a reference costs the collector's barrier, and it is mostly the same one.
    if (bytes != source) {
      bytes = source;
    }
    position = offset;
    limit = offset + length;
    return this;
  }

  public byte[] array() {
    return bytes;
  }

  public int position() {
    return position;
  }

  public int remaining() {
    return limit - position;
  }

  public boolean hasRemaining() {
    return position < limit;
  }

  /** Steps over bytes and returns the offset of the first. */
  public int skip(int length) {
    if (length < 0 || length > remaining()) {
      throw tooShort(length);
    }
    position += length;
    return position - length;
  }

  /** Apart, so that {@link #skip} is small enough to be inlined everywhere. */
  private MalformedException tooShort(int length) {
    return new MalformedException(
        "wanted " + length + " bytes at offset " + position + " but " + remaining() + " remain");
  }

  public int u8() {
    return bytes[skip(1)] & 0xFF;
  }

  public boolean flag() {
    return u8() != 0;
  }

  public int u16() {
    int at = skip(2);
    return (bytes[at] & 0xFF) | (bytes[at + 1] & 0xFF) << 8;
  }

  public long i64() {
    return (long) Encoder.LONG.get(bytes, skip(Long.BYTES));
  }

  public long number() {
    int first = u8();
    return first < 0x80 ? first : longNumber(first & 0x7F);
  }

  private long longNumber(int lowest) {
    long value = lowest;
    for (int shift = 7; shift < Long.SIZE; shift += 7) {
      int next = u8();
      value |= (long) (next & 0x7F) << shift;
      if (next < 0x80) {
        return value;
      }
    }
    throw new MalformedException("a number runs past ten bytes at offset " + position);
  }

  /** Reads a number that must lie between 0 and {@code most}. */
  public int bounded(int most) {
    long value = number();
    if (value < 0 || value > most) {
      throw new MalformedException(
          value + " before offset " + position + " is outside 0 to " + most);
    }
    return (int) value;
  }

  /** Reads the length of a sized field, whose bytes come next. */
  public int length() {
    return bounded(remaining());
  }

  /** Points {@code field} at the next sized field, without copying it. */
  public Decoder sized(Decoder field) {
    int length = length();
    return field.wrap(bytes, skip(length), length);
  }

  public byte[] sized() {
    int length = length();
    int start = skip(length);
    return Arrays.copyOfRange(bytes, start, start + length);
  }

  public String text() {
    return new String(sized(), StandardCharsets.UTF_8);
  }

  public <T> T oneOf(T[] choices) {
    return choices[bounded(choices.length - 1)];
  }

  public <T> List<T> list(Function<Decoder, T> reader) {
    int count = length();
    List<T> items = new ArrayList<>(Math.min(count, PRESIZED_ITEMS));
    for (int i = 0; i < count; i++) {
      items.add(reader.apply(this));
    }
    return List.copyOf(items);
  }
}
