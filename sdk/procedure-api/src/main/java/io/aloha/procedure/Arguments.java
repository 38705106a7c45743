package io.aloha.procedure;

import java.util.List;

/** What the caller passed to {@code FCALL}. */
public interface Arguments {
  /** The declared keys. */
  List<Bytes> keys();

  /** The words after the keys. */
  List<Bytes> arguments();

  /**
   * Checks the shape of the call.
   *
   * @throws Abort with the usage if the counts differ
   */
  default void expect(int keys, int arguments, String usage) {
    if (keys().size() != keys || arguments().size() != arguments) {
      throw new Abort("usage: " + usage);
    }
  }
}
