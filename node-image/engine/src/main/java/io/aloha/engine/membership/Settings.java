package io.aloha.engine.membership;

/**
 * The part of the resource that nodes apply without a restart.
 *
 * @param failureTimeoutMillis how long a node may be silent before it is replaced
 * @param minInSync writes to a partition with fewer in-sync replicas are refused
 * @param checkpointIntervalMillis a back end with new log checkpoints at least this often
 * @param checkpointLogBytes and whenever its log outgrows both this and its last checkpoint
 */
public record Settings(
    long failureTimeoutMillis,
    int minInSync,
    long checkpointIntervalMillis,
    long checkpointLogBytes) {
  public static final Settings DEFAULTS = new Settings(2_000, 1, 300_000, 64 << 20);

  /** The time between two heartbeats of one node. */
  public long heartbeatMillis() {
    return Math.min(failureTimeoutMillis / 8, 250);
  }
}
