package io.aloha.client;

/** The call changed nothing and never will, so it is safe to make again. */
public final class NotRunException extends AlohaException {
  private static final long serialVersionUID = 1;

  NotRunException(String message) {
    super(message);
  }
}
