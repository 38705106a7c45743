package io.aloha.commands.functor;

import io.aloha.store.ByteWindow;

/** Integers as Redis spells them: 64 bits, with no plus sign, space or leading zero. */
public final class Decimal {
  public static final String NOT_AN_INTEGER = "ERR value is not an integer or out of range";

  /** The length of the longest. */
  public static final int MAX_BYTES = 20;

  private static final byte[] ONES = new byte[100];
  private static final byte[] TENS = new byte[100];

  static {
    for (int pair = 0; pair < ONES.length; pair++) {
      ONES[pair] = (byte) ('0' + pair % 10);
      TENS[pair] = (byte) ('0' + pair / 10);
    }
  }

  private Decimal() {}

  public static boolean isValid(ByteWindow text) {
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
  public static long parse(ByteWindow text) {
    boolean negative = text.at(0) == '-';
    long value = 0;
    for (int i = negative ? 1 : 0; i < text.length(); i++) {
      value = value * 10 + (text.at(i) - '0');
    }
    return negative ? -value : value;
  }

  /** How many bytes {@link #format} writes. */
  public static int length(long value) {
    long negated = value < 0 ? value : -value;
    int digits = 1;
    for (long bound = -10; digits < MAX_BYTES - 1 && negated <= bound; bound *= 10) {
      digits++;
    }
    return value < 0 ? digits + 1 : digits;
  }

  /** Writes a number so that it ends just before {@code end}, and returns where it starts. */
  public static int format(long value, byte[] buffer, int end) {
    int at = end;
    // The least number has no positive counterpart.
    long rest = value < 0 ? value : -value;
    while (rest <= -100) {
      long higher = rest / 100;
      int pair = (int) (higher * 100 - rest);
      buffer[--at] = ONES[pair];
      buffer[--at] = TENS[pair];
      rest = higher;
    }
    buffer[--at] = ONES[(int) -rest];
    if (rest <= -10) {
      buffer[--at] = TENS[(int) -rest];
    }
    if (value < 0) {
      buffer[--at] = '-';
    }
    return at;
  }
}
