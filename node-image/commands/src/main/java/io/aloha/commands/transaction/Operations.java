package io.aloha.commands.transaction;

import io.aloha.cluster.wire.Encoder;

/**
 * Frames operations, and is reused from one transaction to the next. Each is a 16-bit address, then
 * a sized body. The address is a slot, {@link #EVERY_PARTITION} or {@link #JOINT}, perhaps with
 * {@link #SILENT}.
 */
public final class Operations {
  /** Runs once on each partition. */
  public static final int EVERY_PARTITION = 1 << 14;

  /** Runs on the partitions that its {@link JointRouting} names, with one result. */
  public static final int JOINT = EVERY_PARTITION | 1;

  /**
   * Has no result. A transaction of silent operations is answered at commit, without waiting for
   * its functors.
   */
  public static final int SILENT = 1 << 15;

  private final Encoder out = new Encoder();
  private TransactionEffect effect = TransactionEffect.READ;
  private int bodyStart;

  public static int slotOf(int address) {
    return address & (EVERY_PARTITION - 1);
  }

  public static boolean isSilent(int address) {
    return (address & SILENT) != 0;
  }

  public static boolean isEverywhere(int address) {
    return (address & ~SILENT) == EVERY_PARTITION;
  }

  public static boolean isJoint(int address) {
    return (address & ~SILENT) == JOINT;
  }

  /** Starts an operation. Write its body to the returned encoder, then call {@link #end}. */
  public Encoder begin(int address, TransactionEffect operationEffect) {
    effect = effect.and(operationEffect);
    bodyStart = out.u16(address).beginSized();
    return out;
  }

  public void end() {
    out.endSized(bodyStart);
  }

  /** Adds the operations of another transaction. */
  public void addAll(EncodedTransaction other) {
    effect = effect.and(other.effect());
    out.raw(other.operations(), 0, other.operations().length);
  }

  public TransactionEffect effect() {
    return effect;
  }

  /** The bytes framed so far. */
  public int size() {
    return out.size();
  }

  /** Makes a transaction of the operations so far, and starts afresh. */
  public EncodedTransaction take(EncodedTransaction.Outcome outcome) {
    EncodedTransaction transaction = new EncodedTransaction(out.take(), effect, outcome);
    clear();
    return transaction;
  }

  public void clear() {
    out.clear();
    effect = TransactionEffect.READ;
  }
}
