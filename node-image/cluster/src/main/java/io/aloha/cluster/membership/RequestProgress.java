package io.aloha.cluster.membership;

/**
 * How far the cluster is with what it was asked to do besides serving.
 *
 * @param restore 0 once the cluster serves its clients; before that, the one attempt at a restore
 *     that may write
 * @param leastEpoch epochs are numbered above this, so that versions go on rising after a restore
 * @param checkpoint the last {@link Topology#checkpoint} that every in-sync replica has written
 * @param refusal why the slots do not move as the topology asks, for people; else empty
 */
public record RequestProgress(long restore, long leastEpoch, long checkpoint, String refusal) {
  public static final RequestProgress NONE = new RequestProgress(0, 0, 0, "");

  /** A restore that nobody has begun. Attempts are negative. */
  public static final RequestProgress AWAITING_RESTORE = new RequestProgress(1, 0, 0, "");

  public boolean isRestoring() {
    return restore != 0;
  }

  public RequestProgress withRestore(long attempt, long afterEpoch) {
    return new RequestProgress(attempt, Math.max(leastEpoch, afterEpoch), checkpoint, refusal);
  }

  public RequestProgress withCheckpoint(long request) {
    return new RequestProgress(restore, leastEpoch, request, refusal);
  }

  public RequestProgress withRefusal(String why) {
    return new RequestProgress(restore, leastEpoch, checkpoint, why);
  }
}
