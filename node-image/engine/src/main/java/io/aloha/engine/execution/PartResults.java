package io.aloha.engine.execution;

import io.aloha.cluster.wire.Encoder;
import io.aloha.engine.message.Part;
import java.util.Arrays;

/**
 * One part's results, which are produced in any order and returned in the order of its operations.
 */
final class PartResults {
  final Part part;
  final Encoder encoder = new Encoder();
  private int inOrderBytes;
  private int[] ranges = {};
  private int places;

  PartResults(Part part) {
    this.part = part;
  }

  /** Keeps a place for the next operation's result. */
  int reserve() {
    if (places == 0) {
      inOrderBytes = encoder.size();
    }
    if (2 * places == ranges.length) {
      ranges = Arrays.copyOf(ranges, Math.max(16, 4 * places));
    }
    fill(places, encoder.size());
    return places++;
  }

  /** Gives a place what was appended from {@code start} on. */
  void fill(int place, int start) {
    ranges[2 * place] = start;
    ranges[2 * place + 1] = encoder.size() - start;
  }

  /** Puts the results in order, once every place is filled. */
  void settle() {
    if (!arePlacesInOrder()) {
      byte[] produced = encoder.cutAt(inOrderBytes);
      for (int place = 0; place < places; place++) {
        encoder.raw(produced, ranges[2 * place] - inOrderBytes, ranges[2 * place + 1]);
      }
    }
    places = 0;
  }

  private boolean arePlacesInOrder() {
    for (int place = 1; place < places; place++) {
      if (ranges[2 * place] != ranges[2 * place - 2] + ranges[2 * place - 1]) {
        return false;
      }
    }
    return true;
  }

  byte[] results() {
    settle();
    return encoder.finish();
  }
}
