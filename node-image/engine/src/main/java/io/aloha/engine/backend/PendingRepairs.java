package io.aloha.engine.backend;

import io.aloha.cluster.membership.Divergence;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.engine.message.DataMessage;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * The outvoted learners that wait for their primary to write a new checkpoint. From an older one
 * they would replay the log, and so run again the very commands that they computed differently.
 */
final class PendingRepairs {
  private static final long NOT_ASKED = -1;

  private final Membership membership;
  private final ReplicaJournal journal;
  private final Set<Member> waiting = new LinkedHashSet<>();
  private long leastEpoch = NOT_ASKED;

  PendingRepairs(Membership membership, ReplicaJournal journal) {
    this.membership = membership;
    this.journal = journal;
  }

  /** Takes the request, and says so, if it is that of an outvoted learner for a snapshot. */
  boolean defer(Member learner, DataMessage.Fetch fetch) {
    if (fetch.afterEpoch() != DataMessage.Fetch.SNAPSHOT
        || membership.divergences().stream()
            .noneMatch(
                found ->
                    found.state() == Divergence.State.OUTVOTED
                        && found.node().equals(learner.name()))) {
      return false;
    }
    if (leastEpoch == NOT_ASKED) {
      leastEpoch = journal.replica().computed().epoch();
    }
    waiting.add(learner);
    return true;
  }

  boolean needCheckpoint() {
    return journal.checkpointEpoch() < leastEpoch;
  }

  /** Starts their copies, once the checkpoint is new enough. */
  void release(LearnerFeeds feeds) {
    if (!waiting.isEmpty() && !needCheckpoint()) {
      waiting.forEach(learner -> feeds.fetch(learner, DataMessage.Fetch.SNAPSHOT));
      waiting.clear();
    }
  }
}
