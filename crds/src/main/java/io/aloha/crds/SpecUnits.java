package io.aloha.crds;

import io.fabric8.kubernetes.api.model.Quantity;

/** The spec's durations and sizes: a subset of Kubernetes' notation that cannot overflow a long. */
public final class SpecUnits {
  static final String DURATION = "^[0-9]{1,6}(ms|s|m|h)$";
  static final String BYTES = "^[0-9]{1,6}([.][0-9]{1,3})?(Ki|Mi|Gi|Ti|k|M|G|T)$";
  static final String CORES = "^([0-9]{1,6}m|[0-9]{1,6}([.][0-9]{1,3})?)$";

  /** A pattern does not apply to cores that are written as a number. */
  static final String WHOLE_CORES = "type(self) == string || (self >= 0 && self <= 999999)";

  static final String CORES_RULE = "must be a number of cores, such as 2 or 500m";

  /** Bounds the API server's estimate of what a rule costs. */
  static final int MAX_LENGTH = 16;

  private SpecUnits() {}

  /** The length of a duration such as {@code 2s}. */
  public static long millis(String duration) {
    if (!duration.matches(DURATION)) {
      throw new IllegalArgumentException("must be a whole number of ms, s, m or h, such as 2s");
    }
    long count = Long.parseLong(duration.replaceAll("[a-z]", ""));
    return switch (duration.replaceAll("[0-9]", "")) {
      case "h" -> count * 3_600_000;
      case "m" -> count * 60_000;
      case "s" -> count * 1_000;
      default -> count;
    };
  }

  /** The bytes in a size such as {@code 1.5Gi}, rounded down. */
  public static long bytes(String size) {
    if (!size.matches(BYTES)) {
      throw new IllegalArgumentException(
          "must be a size in Ki, Mi, Gi, Ti, k, M, G or T, such as 1Gi");
    }
    return new Quantity(size).getNumericalAmount().longValue();
  }
}
