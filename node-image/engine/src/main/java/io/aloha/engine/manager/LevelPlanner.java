package io.aloha.engine.manager;

import io.aloha.cluster.membership.LevelOutlook;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Topology;
import io.aloha.engine.host.Peer;
import java.util.IntSummaryStatistics;
import java.util.stream.Stream;

/** Decides the level of a new cluster, and when that of an existing one rises. */
record LevelPlanner(FailureDetector detector, Peer self, Topology topology) {
  /** What a node that does not answer is taken to know: it might return as any release. */
  private static final int SILENT = 0;

  /** A new cluster gets the highest level that its first members know, unless less is asked for. */
  void found(MembershipDraft draft) {
    int level =
        topology.level() == Levels.UNSET ? self.level() : Math.min(topology.level(), self.level());
    for (Topology.Place place : topology.nodes()) {
      ObservedNode node = detector.live(place.name());
      level = node == null ? level : Math.min(level, node.peer.level());
    }
    draft.setLevel(level, "the cluster is new");
  }

  /**
   * Raises the level, in a version that changes nothing else. A level cannot be taken back, so one
   * that is asked for by number is given whole or not at all.
   */
  void raise(MembershipDraft draft) {
    if (draft.hasChanges() || topology.level() <= draft.base.level()) {
      return;
    }
    int reachable = outlook(draft.base).reachable();
    int next = topology.level() == Levels.LATEST ? reachable : topology.level();
    if (next > draft.base.level() && next <= reachable) {
      draft.setLevel(next, "the level rises to " + next);
      // What a node said before this draft may be from a run that has since been rolled back.
      nodes(draft.base)
          .flatMap(name -> Stream.ofNullable(detector.live(name)))
          .forEach(draft.witnesses::add);
    }
  }

  LevelOutlook outlook(Membership membership) {
    IntSummaryStatistics known = nodes(membership).mapToInt(this::knownBy).summaryStatistics();
    int goal = Math.max(known.getMax(), topology.level() == Levels.LATEST ? 0 : topology.level());
    return new LevelOutlook(
        Math.max(membership.level(), known.getMin()),
        nodes(membership)
            .filter(name -> Math.max(membership.level(), knownBy(name)) < goal)
            .toList());
  }

  private Stream<String> nodes(Membership membership) {
    return Stream.concat(
            topology.nodes().stream().map(Topology.Place::name),
            membership.members().stream().map(Member::name))
        .distinct();
  }

  private int knownBy(String name) {
    if (name.equals(self.name())) {
      return self.level();
    }
    ObservedNode node = detector.live(name);
    return node == null || node.heartbeat.leaving() ? SILENT : node.peer.level();
  }
}
