package io.aloha.commands.joint;

import io.aloha.cluster.wire.Encoder;

/** What one partition knows of a transaction that begins with a guard. */
public final class GuardState {
  /** More than this from one partition is not remembered. */
  private static final int MAX_RECORD_BYTES = 1 << 20;

  boolean passed;
  boolean recording;
  boolean overflowed;
  final Encoder record = new Encoder();

  /** Whether the operations after the guard are to run. Known once the guard is computed. */
  public boolean hasPassed() {
    return passed;
  }

  /** Remembers none of the results, since replicas may differ in one. */
  public void forget() {
    overflowed = true;
  }

  /** Notes an operation's sized result, in case the transaction is to be remembered. */
  public void record(int answeringSlot, byte[] results, int offset, int length) {
    if (recording && length > 0) {
      overflowed |= length > MAX_RECORD_BYTES - record.size();
      if (!overflowed) {
        record.u16(answeringSlot).raw(results, offset, length);
      }
    }
  }
}
