package io.aloha.engine.transaction;

import java.util.function.Consumer;

/**
 * A front end as its connections see it. Use it on the front end's thread, and flush the node
 * afterwards.
 */
public interface Database {
  /** A handle for a new connection. It holds no resources. */
  Client connect();

  /** Whether unanswered work has reached its bound. Connections stop reading until it has not. */
  boolean saturated();

  /**
   * Asks the primary epoch manager to bring back a partition that has lost every in-sync replica.
   *
   * @param confirmed false only asks what would be lost
   */
  void forceRecovery(int partition, boolean confirmed, Consumer<Verdict> done);

  /**
   * The answer to {@link #forceRecovery}.
   *
   * @param text what may be lost, or why nothing can be forced
   */
  record Verdict(boolean possible, String text) {}
}
