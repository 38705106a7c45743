package io.aloha.engine.functor;

import io.aloha.engine.store.Slice;

/** Integers as Redis spells them: 64 bits, with no plus sign, space or leading zero. */
public final class Decimal {
  public static final String NOT_AN_INTEGER = "ERR value is not an integer or out of range";

  /** The length of the longest. */
  public static final int MAX_BYTES = 20;

  private Decimal() {}

  public static boolean isValid(Slice text) {
    int length = text.length();
    int first = length > 0 && text.at(0) == '-' ? 1 : 0;
    if (length == first || length - first >= MAX_BYTES || (text.at(first) == '0' && length > 1)) {
      return false;
    }
    for (int i = first; i < length; i++) {
      if (text.at(i) < '0' || text.at(i) > '9') {
        return false;
      }
    }
    // Nineteen digits stay under 2^64, so an overflow always shows as the wrong sign.
    return length - first < MAX_BYTES - 1 || (parse(text) < 0) == (first == 1);
  }

  /** The value of a text that {@link #isValid}. */
  public static long parse(Slice text) {
    boolean negative = text.at(0) == '-';
    long value = 0;
    for (int i = negative ? 1 : 0; i < text.length(); i++) {
      value = value * 10 + (text.at(i) - '0');
    }
    return negative ? -value : value;
  }

  /** Writes a number so that it ends at the end of the buffer, and returns where it starts. */
  public static int format(long value, byte[] buffer) {
    int at = buffer.length;
    long rest = value;
    do {
      buffer[--at] = (byte) ('0' + Math.abs(rest % 10));
      rest /= 10;
    } while (rest != 0);
    if (value < 0) {
      buffer[--at] = '-';
    }
    return at;
  }
}
