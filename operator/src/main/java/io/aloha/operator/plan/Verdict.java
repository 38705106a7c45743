package io.aloha.operator.plan;

/**
 * Where a cluster stands, as its conditions tell it.
 *
 * @param progressing whether it is on its way to being ready, as far as the operator can tell
 */
public record Verdict(boolean ready, boolean progressing, String reason, String message) {
  static final Verdict READY =
      new Verdict(true, false, "Complete", "every node is up, in sync and on the current spec");

  static Verdict waiting(String reason, String message) {
    return new Verdict(false, true, reason, message);
  }

  public static Verdict blocked(String reason, String message) {
    return new Verdict(false, false, reason, message);
  }
}
