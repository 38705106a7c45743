package io.aloha.chaos.history;

import java.util.Arrays;

/** One operation of a transaction, on the list under one key. */
public sealed interface ListOperation {
  String key();

  /** Adds an element that no other step of the history adds to this key. */
  record Append(String key, long element) implements ListOperation {
    @Override
    public String toString() {
      return "append(" + key + ", " + element + ")";
    }
  }

  /** Reads the whole list. The elements count only if the transaction committed. */
  record Read(String key, long[] elements) implements ListOperation {
    private static final int SHOWN = 12;

    @Override
    public String toString() {
      int from = Math.max(0, elements.length - SHOWN);
      String tail = Arrays.toString(Arrays.copyOfRange(elements, from, elements.length));
      return "read(" + key + ") = " + (from == 0 ? tail : "[..., " + tail.substring(1));
    }
  }
}
