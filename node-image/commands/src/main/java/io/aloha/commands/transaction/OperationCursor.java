package io.aloha.commands.transaction;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;

/** Steps through framed operations. It is reused from one transaction to the next. */
public final class OperationCursor {
  private final Decoder in = new Decoder();
  private final Decoder body = new Decoder();
  private int start;
  private int address;
  private int bodyStart;

  public OperationCursor over(byte[] operations) {
    in.wrap(operations, 0, operations.length);
    return this;
  }

  /** Moves to the next operation, if there is one. */
  public boolean next() {
    if (!in.hasRemaining()) {
      return false;
    }
    start = in.position();
    address = in.u16();
    bodyStart = in.skip(in.length());
    return true;
  }

  public int address() {
    return address;
  }

  /** The operation's body, from its start. */
  public Decoder body() {
    return body.wrap(in.array(), bodyStart, in.position() - bodyStart);
  }

  /** Appends the operation as it is framed. */
  public void copyTo(Encoder out) {
    out.raw(in.array(), start, in.position() - start);
  }

  /** The slot whose partition gives the result, or {@link Operations#EVERY_PARTITION}. */
  public int answeringSlot() {
    if (!Operations.isJoint(address)) {
      return address & ~Operations.SILENT;
    }
    body().length();
    return body.u16();
  }

  /** How many results the operation has. */
  public int results(int partitions) {
    if (Operations.isSilent(address)) {
      return 0;
    }
    return Operations.isEverywhere(address) ? partitions : 1;
  }
}
