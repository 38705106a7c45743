package io.aloha.cluster.membership;

import java.util.ArrayList;
import java.util.List;

/**
 * The tree along which the epoch manager's grants and commits reach the front ends, and their
 * reports return. Front ends fill it level by level, in the membership's order.
 */
public final class BarrierTree {
  /** Stands for the epoch manager where a front end's rank is asked for. */
  public static final int ROOT = -1;

  private final Member manager;
  private final List<Member> frontEnds;
  private final int fanOut;

  public BarrierTree(Membership membership) {
    manager = membership.manager();
    frontEnds = membership.all(Component.FRONTEND);
    int wanted = membership.settings().epochPolicy().fanOut();
    fanOut =
        Math.max(
            1, wanted == EpochPolicy.FLAT ? frontEnds.size() : Math.min(wanted, frontEnds.size()));
  }

  public int size() {
    return frontEnds.size();
  }

  public int rankOf(Member frontEnd) {
    return frontEnds.indexOf(frontEnd);
  }

  public Member parent(int rank) {
    return rank < fanOut ? manager : frontEnds.get(rank / fanOut - 1);
  }

  /** Their ranks follow each other, from {@link #firstChild} on. */
  public List<Member> children(int rank) {
    return frontEnds.subList(
        Math.min(firstChild(rank), size()), Math.min(firstChild(rank + 1), size()));
  }

  public int firstChild(int rank) {
    return (rank + 1) * fanOut;
  }

  /** That front end, then all below it. */
  public List<Member> branch(int rank) {
    List<Member> branch = new ArrayList<>();
    for (int first = rank, end = rank + 1;
        first < size();
        first = firstChild(first), end = firstChild(end)) {
      end = Math.min(end, size());
      branch.addAll(frontEnds.subList(first, end));
    }
    return branch;
  }
}
