package io.aloha.cluster.membership;

import java.util.List;

/**
 * How far a cluster's level could rise, as an epoch manager sees it.
 *
 * @param reachable the highest level that every node has said it knows, and at least the one in
 *     force
 * @param heldBackBy the nodes that are silent, or know less than another node does or than the
 *     topology asks for
 */
public record LevelOutlook(int reachable, List<String> heldBackBy) {
  public LevelOutlook {
    heldBackBy = List.copyOf(heldBackBy);
  }
}
