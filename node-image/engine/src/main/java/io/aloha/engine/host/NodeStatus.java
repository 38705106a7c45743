package io.aloha.engine.host;

import io.aloha.cluster.membership.LevelOutlook;
import io.aloha.cluster.membership.Membership;
import org.jspecify.annotations.Nullable;

/**
 * What a node knows of itself and its cluster.
 *
 * @param membership the newest that it has adopted
 * @param ready a front end is serving, a back end is in sync, or an epoch manager is a member
 * @param complete the primary epoch manager lately reported the cluster serving and matching its
 *     topology
 * @param detail why it is not ready or not complete, as one line for people; else empty
 * @param outlook how far the level could rise; only front ends and epoch managers learn that
 */
public record NodeStatus(
    @Nullable Membership membership,
    boolean ready,
    boolean complete,
    String detail,
    @Nullable LevelOutlook outlook) {
  public NodeStatus(
      @Nullable Membership membership, boolean ready, boolean complete, String detail) {
    this(membership, ready, complete, detail, null);
  }

  public NodeStatus with(@Nullable LevelOutlook known) {
    return new NodeStatus(membership, ready, complete, detail, known);
  }
}
