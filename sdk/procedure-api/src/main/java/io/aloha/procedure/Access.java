package io.aloha.procedure;

/**
 * What a procedure does with a key. A partition waits for the others only if it has a key to write,
 * and sends them only values that are read.
 */
public enum Access {
  READ,
  WRITE,
  READ_WRITE;

  public boolean reads() {
    return this != WRITE;
  }

  public boolean writes() {
    return this != READ;
  }
}
