package io.aloha.engine.frontend;

import io.aloha.cluster.membership.BarrierTree;
import io.aloha.cluster.membership.Member;
import io.aloha.engine.link.MemberLinks;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.EpochMessage;
import io.aloha.engine.message.Message;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Reports to a front end's parent in the barrier, once for itself and all below it. Without a tree,
 * the parent is the epoch manager and nobody is below.
 */
final class BarrierParent {
  private static final class Gathered {
    final List<Cap.Kept> batches = new ArrayList<>();
    int reports;
  }

  private final MemberLinks links;
  private final Member parent;
  private final int reporters;
  private final Map<Long, Gathered> draining = new HashMap<>();
  private final Map<String, Long> needs = new HashMap<>();
  private long demanded;
  private long reportedNeeds;

  BarrierParent(MemberLinks links, BarrierTree barrier, int rank) {
    this.links = links;
    parent = barrier.parent(rank);
    reporters = 1 + barrier.children(rank).size();
  }

  /** Takes a child's report, and says whether the message was one. */
  boolean handle(Member child, Message message) {
    if (message instanceof EpochMessage.Demand demand) {
      demand(demand.epoch());
    } else if (message instanceof EpochMessage.Drained report) {
      drained(child, report);
    } else if (message instanceof EpochMessage.BranchDrained report) {
      gather(child, report);
    } else if (message instanceof EpochMessage.Needs report) {
      needs(child, report.epoch());
    } else {
      return false;
    }
    return true;
  }

  /** Asks for that epoch to end. */
  void demand(long epoch) {
    if (demanded < epoch) {
      demanded = epoch;
      links.send(parent, new EpochMessage.Demand(epoch));
    }
  }

  void drained(Member reporter, EpochMessage.Drained report) {
    List<Cap.Kept> batches = List.of(new Cap.Kept(reporter.identity(), report.lastBatch()));
    gather(reporter, new EpochMessage.BranchDrained(report.epoch(), batches, report.needs()));
  }

  /** Lets the horizon catch up when no epoch carries the news. */
  void needs(Member reporter, long epoch) {
    needs.put(reporter.name(), epoch);
    if (needs.size() == reporters && leastNeeds() > reportedNeeds) {
      reportedNeeds = leastNeeds();
      links.send(parent, new EpochMessage.Needs(reportedNeeds));
    }
  }

  private void gather(Member reporter, EpochMessage.BranchDrained report) {
    long epoch = report.epoch();
    needs.put(reporter.name(), report.needs());
    Gathered gathered = draining.computeIfAbsent(epoch, unused -> new Gathered());
    gathered.batches.addAll(report.batches());
    if (++gathered.reports == reporters) {
      draining.remove(epoch);
      reportedNeeds = leastNeeds();
      links.send(
          parent,
          reporters == 1
              ? new EpochMessage.Drained(epoch, gathered.batches.get(0).lastBatch(), reportedNeeds)
              : new EpochMessage.BranchDrained(epoch, gathered.batches, reportedNeeds));
    }
  }

  private long leastNeeds() {
    return Collections.min(needs.values());
  }
}
