package io.aloha.engine.host;

import io.aloha.cluster.membership.Component;
import io.aloha.commands.transaction.TransactionFailure;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes a role's measurements, at most a few for each batch or epoch. Nothing that a role decides
 * may depend on it.
 */
public interface Meters {
  Meters NONE = new Meters() {};

  /** Something that takes time, and the kind of node that sees it. */
  enum Stage {
    /** From the arrival of a batch's first transaction until the batch is sent. */
    QUEUE(Component.FRONTEND),
    /** From then until its epoch is known to be committed. */
    COMMIT(Component.FRONTEND),
    /** From then until its results are in. */
    COMPUTE(Component.FRONTEND),
    /** From revoking an epoch until every front end has drained it. */
    DRAIN(Component.EPOCH_MANAGER),
    /** From then until every replica has its cap on disk. */
    CAP(Component.EPOCH_MANAGER),
    /** From a new membership version until it serves. */
    RECOVERY(Component.EPOCH_MANAGER),
    SYNC(Component.BACKEND),
    /** The writing of a checkpoint, without the wait before it. */
    CHECKPOINT(Component.BACKEND);

    private final Component component;

    Stage(Component component) {
      this.component = component;
    }

    public Component component() {
      return component;
    }
  }

  /** What {@link Node#measure} reports. A condition is 1 or 0. */
  enum Gauge {
    SERVING,
    UNANSWERED_BYTES,
    COMMITTED_EPOCH,
    DATA_BYTES,
    DATA_LIMIT_BYTES,
    DISK_FREE_BYTES,
    DISK_TOTAL_BYTES,
    FULL,
    DAMAGED,
    LOG_BYTES,
    CHECKPOINT_BYTES,
    CHECKPOINT_AGE_MILLIS,
    CHECKPOINT_OVERDUE_MILLIS,
    STORE_REACHABLE,
    SLOTS_TO_MOVE,
    LEVEL,
    DIVERGED_REPLICAS,
    LAST_DIVERGENCE_MILLIS
  }

  /**
   * A partition's replicas, as an epoch manager sees them.
   *
   * @param inSync those that are in sync and answer
   * @param lagEpochs how far its slowest learner is behind
   */
  record Replicas(int wanted, int inSync, int learners, long lagEpochs) {}

  /** A moment, which means something only to the methods below. */
  default long now() {
    return 0;
  }

  /** Notes a stage that ends now, and returns now. */
  default long took(Stage stage, long startedAt) {
    return 0;
  }

  /**
   * Notes transactions that arrived together and end now.
   *
   * @param failure null if they ran
   */
  default void ended(
      int transactions, boolean writes, @Nullable TransactionFailure failure, long arrivedAt) {}

  default void level(Gauge gauge, long value) {}

  default void level(Gauge gauge, boolean holds) {
    level(gauge, holds ? 1 : 0);
  }

  /** Takes the replicas of each partition, in the order of their numbers. */
  default void partitions(List<Replicas> partitions) {}
}
