package io.aloha.engine.compute;

import io.aloha.engine.message.Part;
import io.aloha.engine.wire.Encoder;
import java.util.Arrays;

/**
 * One part's results, which are produced in any order and returned in the order of its operations.
 */
final class Output {
  final Part part;
  final Encoder encoder = new Encoder();
  private int inOrderBytes;
  private int[] ranges = {};
  private int places;

  Output(Part part) {
    this.part = part;
  }

  /** Whether the next operation may simply append its result. */
  boolean isInOrder() {
    return places == 0;
  }

  /** Keeps a place for the next operation's result. */
  int reserve() {
    if (places == 0) {
      inOrderBytes = encoder.size();
    }
    if (2 * places == ranges.length) {
      ranges = Arrays.copyOf(ranges, Math.max(16, 4 * places));
    }
    return places++;
  }

  /** Gives a place what was appended from {@code start} on. */
  void fill(int place, int start) {
    ranges[2 * place] = start;
    ranges[2 * place + 1] = encoder.size() - start;
  }

  byte[] results() {
    if (places == 0) {
      return encoder.finish();
    }
    Encoder ordered = new Encoder().raw(encoder.array(), 0, inOrderBytes);
    for (int place = 0; place < places; place++) {
      ordered.raw(encoder.array(), ranges[2 * place], ranges[2 * place + 1]);
    }
    return ordered.finish();
  }
}
