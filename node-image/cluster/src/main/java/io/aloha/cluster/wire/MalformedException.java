package io.aloha.cluster.wire;

/** Bytes that do not follow the format they were read as. */
public final class MalformedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public MalformedException(String message) {
    super(message);
  }
}
