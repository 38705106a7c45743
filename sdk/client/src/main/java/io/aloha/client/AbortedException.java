package io.aloha.client;

/** A procedure aborted, with this message. It changed nothing. */
public final class AbortedException extends AlohaException {
  private static final long serialVersionUID = 1;

  AbortedException(String message) {
    super(message);
  }
}
