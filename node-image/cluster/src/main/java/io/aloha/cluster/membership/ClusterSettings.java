package io.aloha.cluster.membership;

/**
 * The part of the resource that nodes apply without a restart.
 *
 * @param failureTimeoutMillis how long a node may be silent before it is replaced
 * @param minInSync writes to a partition with fewer in-sync replicas are refused
 * @param checkpointIntervalMillis a back end with new log checkpoints at least this often
 * @param checkpointLogBytes and whenever its log outgrows both this and its last checkpoint
 * @param historyMillis how long past versions stay readable, while memory and disk allow
 */
public record ClusterSettings(
    long failureTimeoutMillis,
    int minInSync,
    long checkpointIntervalMillis,
    long checkpointLogBytes,
    long historyMillis,
    EpochPolicy epochPolicy) {
  /** What a resource that states nothing gives. */
  public static final ClusterSettings DEFAULTS =
      new ClusterSettings(2_000, 1, 300_000, 64 << 20, 10_000, EpochPolicy.ADAPTIVE);

  /** With adaptive epochs and no history. */
  public ClusterSettings(
      long failureTimeoutMillis,
      int minInSync,
      long checkpointIntervalMillis,
      long checkpointLogBytes) {
    this(
        failureTimeoutMillis,
        minInSync,
        checkpointIntervalMillis,
        checkpointLogBytes,
        0,
        EpochPolicy.ADAPTIVE);
  }

  /** The time between two heartbeats of one node. */
  public long heartbeatMillis() {
    return Math.min(failureTimeoutMillis / 8, 250);
  }
}
