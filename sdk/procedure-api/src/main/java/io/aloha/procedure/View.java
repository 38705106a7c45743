package io.aloha.procedure;

import org.jspecify.annotations.Nullable;

/** The declared keys as the transaction sees them. */
public interface View extends Arguments {
  /**
   * The value, or null if there is none.
   *
   * @throws Abort if the key was not declared for reading
   */
  @Nullable Bytes get(Bytes key);

  /** The value as an integer, or 0 if there is none. */
  default long getLong(Bytes key) {
    Bytes value = get(key);
    return value == null ? 0 : value.toLong();
  }
}
