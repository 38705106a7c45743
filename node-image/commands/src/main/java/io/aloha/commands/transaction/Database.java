package io.aloha.commands.transaction;

import java.util.function.Consumer;

/**
 * A front end as its connections see it. Use it on the front end's thread, and flush the node
 * afterwards.
 */
public interface Database {
  /** A handle for a new connection. It holds no resources. */
  DatabaseConnection connect();

  /** Whether unanswered work has reached its bound. Connections stop reading until it has not. */
  boolean saturated();

  /** Why a command of that level cannot run yet, to follow the command's name; empty if it can. */
  String levelRefusal(int level);

  /**
   * Asks the primary epoch manager to end a dispute between replicas in favour of that node.
   *
   * @param confirmed false only asks what would be overwritten
   */
  void keepReplica(String node, boolean confirmed, Consumer<Verdict> done);

  /**
   * Asks the primary epoch manager to bring back a partition that has lost every in-sync replica.
   *
   * @param confirmed false only asks what would be lost
   */
  void forceRecovery(int partition, boolean confirmed, Consumer<Verdict> done);

  /**
   * Asks that a new attempt be the only one to write to a cluster that awaits a restore, and
   * returns it.
   *
   * @param afterVersion every later version is to be higher
   */
  long beginRestore(long afterVersion, Consumer<Verdict> done);

  /** Asks to open the cluster to its clients, if that attempt is still the one. */
  void endRestore(long attempt, Consumer<Verdict> done);

  /** The {@link Verdict#text} for a cluster that awaits no restore. */
  String NOT_RESTORING = "the cluster is not waiting for a restore; only a new one can be restored";

  /**
   * The epoch manager's answer.
   *
   * @param text why not, or what a forced recovery may lose
   */
  record Verdict(boolean possible, String text) {}
}
