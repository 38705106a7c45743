package io.aloha.procedure;

/**
 * Ends a procedure with none of its writes. The caller gets the error {@code ABORTED} and the
 * message.
 */
public final class Abort extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Abort(String message) {
    super(message, null, false, false);
  }
}
