package io.aloha.engine.host;

/**
 * Stored data that was once synced is missing or fails its checksum. The message names the file and
 * offset.
 */
public final class DamageException extends Exception {
  private static final long serialVersionUID = 1;

  public DamageException(String message) {
    super(message);
  }
}
