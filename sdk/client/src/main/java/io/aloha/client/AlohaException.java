package io.aloha.client;

/** Why a call has no result. Its class tells whether anything may have changed. */
public abstract sealed class AlohaException extends RuntimeException
    permits AbortedException, NotRunException, OutcomeUnknownException {
  private static final long serialVersionUID = 1;

  AlohaException(String message) {
    super(message);
  }
}
