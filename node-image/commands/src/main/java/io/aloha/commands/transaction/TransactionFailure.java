package io.aloha.commands.transaction;

/**
 * Why a transaction has no results. Clients retry on some codes, so those are used only when
 * nothing ran.
 */
public enum TransactionFailure {
  EXPELLED("TRYAGAIN The command did not run: this front end lost its place in the cluster"),
  CLUSTER_DOWN("CLUSTERDOWN The command did not run: the cluster is not serving; see aloha status"),
  TOO_FEW_REPLICAS("NOREPLICAS Not enough good replicas to write."),
  FULL("OOM command not allowed when a back end's memory or disk is nearly full."),
  RESTORING("LOADING The command did not run: the cluster is being restored from a backup"),
  UNKNOWN("UNKNOWN The outcome is unknown: the command may or may not have run");

  private final String error;

  TransactionFailure(String error) {
    this.error = error;
  }

  /** The Redis error, code first. */
  public String error() {
    return error;
  }

  public boolean mayHaveRun() {
    return this == UNKNOWN;
  }
}
