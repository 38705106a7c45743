package io.aloha.commands.transaction;

/** The most that a transaction can do to the data, which decides when it is refused. */
public enum TransactionEffect {
  READ,
  /** Writes nothing, but must be stamped to compare values across partitions. */
  CHECK,
  /** Writes that only delete. They are accepted when memory or disk is nearly full. */
  SHRINK,
  GROW;

  public boolean writes() {
    return compareTo(SHRINK) >= 0;
  }

  /** The effect of doing both. */
  public TransactionEffect and(TransactionEffect other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
