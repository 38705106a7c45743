package io.aloha.cluster.membership;

import java.time.Instant;
import java.util.Locale;

/**
 * A replica whose data was found to differ from that of its partition's in-sync replicas.
 *
 * @param volumeId the volume that holds, or held, the differing data
 * @param epoch at the end of which the digests differed
 * @param timeMillis the cluster's time when that was found
 */
public record Divergence(
    String node, int partition, long volumeId, long epoch, long timeMillis, State state) {
  /** What becomes of the replica. The order is part of the stored format. */
  public enum State {
    /**
     * No majority says who is right. It keeps its own data and goes on computing every epoch, but
     * is not in sync until a person has chosen.
     */
    DISPUTED,
    /** A majority or a person has decided against it, so a copy replaces its data. */
    OUTVOTED,
    /** It is in sync again. The record stays, so that the fault does not go unnoticed. */
    REPAIRED;

    /** The name in documents and status. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public Divergence withState(State next) {
    return new Divergence(node, partition, volumeId, epoch, timeMillis, next);
  }

  public boolean isDisputed() {
    return state == State.DISPUTED;
  }

  /** One sentence for people, without its full stop. */
  public String describe() {
    return "the data of %s differed from the rest of partition %d at %s (epoch %d)"
            .formatted(node, partition, Instant.ofEpochMilli(timeMillis), epoch)
        + switch (state) {
          case DISPUTED ->
              ", and no majority says which is right; choose a replica with aloha keep";
          case OUTVOTED -> ", and is being replaced by a copy";
          case REPAIRED -> ", and has been replaced";
        };
  }
}
