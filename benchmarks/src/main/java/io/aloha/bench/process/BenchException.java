package io.aloha.bench.process;

/** A measurement cannot be made or trusted, for a reason that the message gives in full. */
public final class BenchException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BenchException(String message) {
    super(message);
  }

  public BenchException(String what, Exception cause) {
    super(what + ": " + cause, cause);
  }
}
