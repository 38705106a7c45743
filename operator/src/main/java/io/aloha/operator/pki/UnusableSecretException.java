package io.aloha.operator.pki;

/** Says what is wrong with a Secret. It has no cause, since a parser's message may quote a key. */
public final class UnusableSecretException extends Exception {
  private static final long serialVersionUID = 1;

  /** The fault completes a sentence that starts with the Secret's name. */
  public UnusableSecretException(String fault) {
    super(fault);
  }
}
