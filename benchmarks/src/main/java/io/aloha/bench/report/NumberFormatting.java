package io.aloha.bench.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers for people. */
public final class NumberFormatting {
  private NumberFormatting() {}

  /** Three significant digits, which is more than runs agree on. */
  public static String of(double number) {
    if (!Double.isFinite(number)) {
      return "n/a";
    }
    BigDecimal rounded = BigDecimal.valueOf(number).round(new MathContext(3)).stripTrailingZeros();
    return String.format(Locale.ROOT, "%,." + Math.max(0, rounded.scale()) + "f", rounded);
  }

  /** The same with k or M, for an axis. */
  static String brief(double number) {
    if (number >= 1e6) {
      return of(number / 1e6) + "M";
    }
    return number >= 1e3 ? of(number / 1e3) + "k" : of(number);
  }
}
