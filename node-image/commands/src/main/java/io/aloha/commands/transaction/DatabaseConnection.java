package io.aloha.commands.transaction;

/**
 * One connection's way into a front end. Its transactions take effect in the order submitted, but
 * may be answered in another.
 */
public interface DatabaseConnection {
  void submit(EncodedTransaction transaction);

  /**
   * Submits a transaction that, if it has no results, may be answered once every replica has it in
   * memory, before it commits.
   */
  default void submitWithEarlyAck(EncodedTransaction transaction) {
    submit(transaction);
  }

  /**
   * Makes later transactions part of that attempt at a restore, or with 0 ordinary ones. Each runs
   * only while the cluster expects its kind.
   */
  default void restoreAs(long attempt) {}

  /** Has later reads served by backups, where there are any. */
  default void preferBackups() {}
}
