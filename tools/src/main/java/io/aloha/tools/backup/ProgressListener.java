package io.aloha.tools.backup;

import java.util.function.Consumer;

/** Hears how a tool is getting on. */
public interface ProgressListener {
  /**
   * Says how far the work is. It goes back when the work starts over.
   *
   * @param share from 0 to 1, which it is only at the end
   */
  void advance(double share, long keys, long bytes);

  /** Tells of a retry, or warns. */
  void note(String message);

  static ProgressListener ofNotes(Consumer<String> notes) {
    return new ProgressListener() {
      @Override
      public void advance(double share, long keys, long bytes) {}

      @Override
      public void note(String message) {
        notes.accept(message);
      }
    };
  }
}
