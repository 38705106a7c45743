package io.aloha.cluster;

/**
 * The node must stop, for a reason that its message gives in full. The host prints that line,
 * without a stack trace, and exits non-zero.
 */
public final class HaltException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public HaltException(String message) {
    super(message);
  }
}
