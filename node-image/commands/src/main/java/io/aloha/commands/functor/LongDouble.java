package io.aloha.commands.functor;

import io.aloha.store.ByteWindow;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The 80-bit floating-point number that Redis computes with on x86-64, in exact integer arithmetic,
 * so that every machine gets the same digits. Its value is {@code significand * 2^exponent}.
 */
record LongDouble(BigInteger significand, int exponent) {
  static final LongDouble ZERO = new LongDouble(BigInteger.ZERO, 0);

  private static final int PRECISION_BITS = 64;
  private static final int LEAST_EXPONENT = -16_445;
  private static final int OVERFLOW_BITS = 16_384;
  private static final int MAX_TEXT_BYTES = 5 * 1024 - 1;
  private static final int PRINTED_DECIMALS = 17;

  /** No text of legal length brings a larger power of ten, or of sixteen, back into range. */
  private static final int MAX_POWER = 11_000;

  private static final LongDouble INFINITE = new LongDouble(BigInteger.ONE, OVERFLOW_BITS);
  private static final Pattern INFINITY = Pattern.compile("(?i)[+-]?inf(inity)?");
  private static final Pattern DECIMAL =
      Pattern.compile("(?i)([+-]?)(?=\\.?\\d)(\\d*+)\\.?(\\d*+)(?:e([+-]?\\d++))?");
  private static final Pattern HEXADECIMAL =
      Pattern.compile(
          "(?i)([+-]?)0x(?=\\.?[\\da-f])([\\da-f]*+)\\.?([\\da-f]*+)(?:p([+-]?\\d++))?");

  /** Reads what C's {@code strtold} reads. Gives null for anything else, or out of range. */
  static @Nullable LongDouble parse(ByteWindow bytes) {
    if (bytes.length() > MAX_TEXT_BYTES) {
      return null;
    }
    String text = bytes.toString();
    Matcher decimal = DECIMAL.matcher(text);
    if (decimal.matches()) {
      return fromDigits(decimal, 10, BigInteger.TEN, 1);
    }
    Matcher hexadecimal = HEXADECIMAL.matcher(text);
    if (hexadecimal.matches()) {
      return fromDigits(hexadecimal, 16, BigInteger.TWO, 4);
    }
    return INFINITY.matcher(text).matches() ? INFINITE : null;
  }

  boolean isFinite() {
    return significand.abs().bitLength() + exponent <= OVERFLOW_BITS;
  }

  LongDouble plus(LongDouble other) {
    if (!isFinite() || !other.isFinite()) {
      return INFINITE;
    }
    int least = Math.min(exponent, other.exponent);
    BigInteger mine = significand.shiftLeft(exponent - least);
    return round(mine.add(other.significand.shiftLeft(other.exponent - least)), least);
  }

  /** Seventeen decimals, less any trailing zeros. */
  String format() {
    BigDecimal numerator = new BigDecimal(significand.shiftLeft(Math.max(exponent, 0)));
    BigDecimal denominator = new BigDecimal(BigInteger.ONE.shiftLeft(Math.max(-exponent, 0)));
    String text =
        numerator.divide(denominator, PRINTED_DECIMALS, RoundingMode.HALF_EVEN).toPlainString();
    int end = text.length();
    while (text.charAt(end - 1) == '0') {
      end--;
    }
    return text.substring(0, text.charAt(end - 1) == '.' ? end - 1 : end);
  }

  private static @Nullable LongDouble fromDigits(
      Matcher parts, int radix, BigInteger base, int powersPerDigit) {
    BigInteger digits = new BigInteger(parts.group(2) + parts.group(3), radix);
    if (digits.signum() == 0) {
      return ZERO;
    }
    BigInteger written = parts.group(4) == null ? BigInteger.ZERO : new BigInteger(parts.group(4));
    if (written.abs().compareTo(BigInteger.valueOf((long) MAX_POWER * powersPerDigit)) > 0) {
      return null;
    }
    int power = written.intValue() - powersPerDigit * parts.group(3).length();
    BigInteger numerator = digits.multiply(base.pow(Math.max(power, 0)));
    BigInteger denominator = base.pow(Math.max(-power, 0));
    int shift = denominator.bitLength() + PRECISION_BITS + 2;
    BigInteger[] division = numerator.shiftLeft(shift).divideAndRemainder(denominator);
    // A remainder sets the lowest bit, far below the precision, so that it breaks a tie.
    BigInteger quotient = division[1].signum() == 0 ? division[0] : division[0].setBit(0);
    LongDouble value = round(parts.group(1).equals("-") ? quotient.negate() : quotient, -shift);
    return value.isFinite() && value.significand.signum() != 0 ? value : null;
  }

  /** To the nearest, and a tie to the even one. */
  private static LongDouble round(BigInteger exact, int exponent) {
    BigInteger size = exact.abs();
    int excess = Math.max(size.bitLength() - PRECISION_BITS, LEAST_EXPONENT - exponent);
    if (excess <= 0) {
      return new LongDouble(exact, exponent);
    }
    BigInteger kept = size.shiftRight(excess);
    if (size.testBit(excess - 1) && (kept.testBit(0) || size.getLowestSetBit() < excess - 1)) {
      kept = kept.add(BigInteger.ONE);
    }
    return new LongDouble(exact.signum() < 0 ? kept.negate() : kept, exponent + excess);
  }
}
