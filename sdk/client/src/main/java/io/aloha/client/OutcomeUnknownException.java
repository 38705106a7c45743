package io.aloha.client;

/** The write may have taken effect, whole and once, or may yet. Making it again could repeat it. */
public final class OutcomeUnknownException extends AlohaException {
  private static final long serialVersionUID = 1;

  OutcomeUnknownException(String message) {
    super(message);
  }
}
