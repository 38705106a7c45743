package io.aloha.engine.link;

import io.aloha.cluster.membership.BarrierTree;
import io.aloha.cluster.membership.Member;
import io.aloha.commands.transaction.Versions;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.EpochMessage;
import io.aloha.engine.message.RecoveryMessage;
import io.aloha.engine.message.StoredRecord;
import java.util.List;
import java.util.function.LongUnaryOperator;

/**
 * Sends to one node's children in the barrier. Grants, resumptions and commits all take this way,
 * so they keep their order: a commit that overtook a resumption would answer batches that were cut.
 */
public final class BarrierChildren {
  private final MemberLinks links;
  private final BarrierTree barrier;
  private final int rank;
  private final List<Member> children;

  public BarrierChildren(MemberLinks links, BarrierTree barrier, int rank) {
    this.links = links;
    this.barrier = barrier;
    this.rank = rank;
    children = barrier.children(rank);
  }

  public int children() {
    return children.size();
  }

  /** Gives each child its own share of the epoch's versions, or none. */
  public void grant(long epoch, boolean writes, boolean reads) {
    int share = Versions.WINDOW / Math.max(1, barrier.size());
    for (int child = 0; child < children.size(); child++) {
      long firstVersion = Versions.first(epoch) + (long) (barrier.firstChild(rank) + child) * share;
      links.send(
          children.get(child),
          new EpochMessage.Grant(epoch, firstVersion, writes ? share : 0, reads));
    }
  }

  /** Ends a recovery, given each front end's last kept batch by its identity. */
  public void resume(long epoch, LongUnaryOperator lastBatch) {
    for (int child = 0; child < children.size(); child++) {
      List<Cap.Kept> kept =
          barrier.branch(barrier.firstChild(rank) + child).stream()
              .map(
                  member ->
                      new Cap.Kept(member.identity(), lastBatch.applyAsLong(member.identity())))
              .toList();
      links.send(
          children.get(child),
          kept.size() == 1
              ? new RecoveryMessage.Resume(epoch, kept.get(0).lastBatch())
              : new RecoveryMessage.ResumeBranch(epoch, kept));
    }
  }

  public void commit(StoredRecord.Commit commit) {
    if (!children.isEmpty()) {
      links.send(children, commit);
    }
  }
}
