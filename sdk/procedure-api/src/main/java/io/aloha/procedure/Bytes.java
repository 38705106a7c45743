package io.aloha.procedure;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An immutable key, value or argument. */
public final class Bytes {
  /** No number of so many digits overflows. */
  private static final int SAFE_DIGITS = 18;

  private final byte[] content;

  /** 0 until it is asked for. */
  private int hash;

  private Bytes(byte[] content) {
    this.content = content;
  }

  public static Bytes of(byte[] content) {
    return new Bytes(content.clone());
  }

  /** The text in UTF-8. */
  public static Bytes of(String text) {
    return new Bytes(text.getBytes(StandardCharsets.UTF_8));
  }

  /** The number in decimal, as {@code INCRBY} writes it. */
  public static Bytes of(long number) {
    return of(Long.toString(number));
  }

  public int length() {
    return content.length;
  }

  public byte[] toArray() {
    return content.clone();
  }

  /**
   * Reads a number as {@code INCRBY} does.
   *
   * @throws Abort if this is not a 64-bit integer in its shortest form
   */
  public long toLong() {
    long plain = plainNumber();
    if (plain >= 0) {
      return plain;
    }
    String text = content.length <= 20 ? toString() : "";
    try {
      long number = Long.parseLong(text);
      if (Long.toString(number).equals(text)) {
        return number;
      }
    } catch (NumberFormatException notANumber) {
      throw notAnInteger();
    }
    throw notAnInteger();
  }

  /** The value of a few digits without a leading zero, or else -1. */
  private long plainNumber() {
    if (content.length == 0 || content.length > SAFE_DIGITS || content[0] == '0') {
      return -1;
    }
    long number = 0;
    for (byte digit : content) {
      if (digit < '0' || digit > '9') {
        return -1;
      }
      number = number * 10 + (digit - '0');
    }
    return number;
  }

  private static Abort notAnInteger() {
    return new Abort("value is not an integer or out of range");
  }

  /**
   * This key, {@code #} and the suffix. A procedure that may write this key may also write those,
   * without declaring them, if this key has a <code>{hash tag}</code> to keep them in its
   * partition.
   */
  public Bytes dependent(String suffix) {
    byte[] tail = ("#" + suffix).getBytes(StandardCharsets.UTF_8);
    byte[] joined = Arrays.copyOf(content, content.length + tail.length);
    System.arraycopy(tail, 0, joined, content.length, tail.length);
    return new Bytes(joined);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Bytes bytes && Arrays.equals(content, bytes.content);
  }

  @Override
  public int hashCode() {
    int known = hash;
    if (known == 0) {
      known = Arrays.hashCode(content);
      hash = known;
    }
    return known;
  }

  /** The bytes read as UTF-8. */
  @Override
  public String toString() {
    return new String(content, StandardCharsets.UTF_8);
  }
}
