package io.aloha.procedure;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a procedure returns to its caller. */
public sealed interface Reply {
  Reply OK = new Ok();

  static Reply of(long number) {
    return new Whole(number);
  }

  /** The value, or nil for null. */
  static Reply of(@Nullable Bytes value) {
    return new Value(value);
  }

  static Reply of(List<Reply> elements) {
    return new Array(elements);
  }

  /** The status {@code OK}. */
  record Ok() implements Reply {}

  /** An integer. */
  record Whole(long number) implements Reply {}

  /** A bulk string, or nil. */
  record Value(@Nullable Bytes value) implements Reply {}

  /** Replies in order, nested at most 16 deep. */
  record Array(List<Reply> elements) implements Reply {
    public Array {
      elements = List.copyOf(elements);
    }
  }
}
