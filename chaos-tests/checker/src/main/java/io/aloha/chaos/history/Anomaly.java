package io.aloha.chaos.history;

/** Something that no strictly serializable database can show, and the evidence for it. */
public record Anomaly(Kind kind, String evidence) {
  /** The ways in which a history can be wrong. */
  public enum Kind {
    /** A read holds an element that nobody appended. */
    GARBAGE,
    /** A read holds an element twice. */
    DUPLICATE,
    /** A read holds an element of a transaction that did not run. */
    ABORTED_READ,
    /** A read holds only some of a transaction's appends to its key, or holds them out of order. */
    INTERMEDIATE_READ,
    /** A read disagrees with the other steps of its own transaction. */
    OWN_WRITES,
    /** Of two reads of one key, neither is a prefix of the other. */
    INCOMPATIBLE_ORDER,
    /** No read holds an acknowledged append, though one began after it. */
    LOST_APPEND,
    /** Transactions must each come before the next, in a ring. */
    CYCLE
  }

  @Override
  public String toString() {
    return kind + ": " + evidence;
  }
}
