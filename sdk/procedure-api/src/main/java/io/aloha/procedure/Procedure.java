package io.aloha.procedure;

import java.util.Collections;
import java.util.List;

/**
 * A transaction written as code. It runs on every replica of every partition that it writes, and
 * again when a log is replayed, so it must give the same result each time: no clock but {@link
 * Call#timeMillis}, no randomness, no I/O, no threads and no state between calls. It holds up its
 * partition while it runs.
 */
public interface Procedure {
  /** The name for {@code FCALL}. */
  String name();

  /**
   * Runs the transaction. Any exception aborts it; {@link Abort} does so with a message for the
   * caller.
   */
  Reply run(Call call);

  /** What it does with each declared key, in their order. */
  default List<Access> access(Arguments call) {
    return Collections.nCopies(call.keys().size(), Access.READ_WRITE);
  }
}
