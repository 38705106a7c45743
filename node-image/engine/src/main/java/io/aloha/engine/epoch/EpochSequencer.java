package io.aloha.engine.epoch;

import static java.util.Objects.requireNonNull;

import io.aloha.cluster.membership.BarrierTree;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.SlotLayout;
import io.aloha.engine.host.Meters;
import io.aloha.engine.host.Meters.Stage;
import io.aloha.engine.link.BarrierChildren;
import io.aloha.engine.link.MemberLinks;
import io.aloha.engine.link.SilenceClock;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.EpochMessage;
import io.aloha.engine.message.StoredRecord;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongSupplier;

/**
 * Grants, closes and commits epochs under one membership version. By default an epoch is revoked as
 * soon as it has work and the pipeline has room, so a lone write costs one sync, load batches
 * itself, and an idle cluster is quiet.
 *
 * <p>The first commit is the fresh epoch's, and covers the recovery's caps too. So no epoch is ever
 * known to be committed before every front end in the membership has drained it, which is what lets
 * them read at their last drained epoch.
 */
final class EpochSequencer {

  /** How many revoked epochs may be uncommitted: one syncs while the next drains. */
  private static final int PIPELINE_DEPTH = 2;

  private final MemberLinks links;
  private final LongSupplier timeMillis;
  private final BarrierTree barrier;
  private final BarrierChildren frontEnds;
  private final List<Member> replicas;
  private final EpochTimer timer;
  private final Cap settled;
  private final long freshEpoch;
  private final Map<Long, Map<Long, Long>> drained = new HashMap<>();
  private final Map<String, Long> capped = new HashMap<>();
  private final Map<String, Long> needs = new HashMap<>();
  private final Meters meters;

  /** When each uncommitted epoch was revoked, or closed if it has been. */
  private final TreeMap<Long, Long> stageAt = new TreeMap<>();

  private Cap lastCap;
  private StoredRecord.Commit known;
  private long granted;

  EpochSequencer(
      MemberLinks links,
      EpochRecovery.Outcome recovered,
      LongSupplier timeMillis,
      SilenceClock clock,
      Meters meters) {
    this.meters = meters;
    timer = new EpochTimer(links.membership().settings().epochPolicy(), clock);
    this.links = links;
    this.timeMillis = timeMillis;
    barrier = new BarrierTree(links.membership());
    frontEnds = new BarrierChildren(links, barrier, BarrierTree.ROOT);
    replicas = links.membership().written();
    settled = recovered.last();
    lastCap = settled;
    freshEpoch = recovered.freshEpoch();
    known = new StoredRecord.Commit(recovered.base().epoch(), recovered.base().known().horizon());
    recovered.caps().forEach(cap -> links.send(replicas, cap));
    grant(freshEpoch + 1);
  }

  void handle(Member sender, EpochMessage message) {
    if (message instanceof EpochMessage.Demand demand) {
      if (demand.epoch() == granted) {
        timer.demand();
      }
    } else if (message instanceof EpochMessage.Drained report) {
      drained(report.epoch(), sender.identity(), report.lastBatch());
      needs.put(sender.name(), report.needs());
    } else if (message instanceof EpochMessage.BranchDrained report) {
      report.batches().forEach(kept -> drained(report.epoch(), kept.frontEnd(), kept.lastBatch()));
      needs.put(sender.name(), report.needs());
    } else if (message instanceof EpochMessage.Needs report) {
      needs.put(sender.name(), report.epoch());
    } else if (message instanceof EpochMessage.Capped report) {
      capped.put(sender.name(), report.epoch());
      needs.put(sender.name(), report.needs());
    }
  }

  /** A front end learns of its cut only at the fresh epoch's commit. */
  private void drained(long epoch, long frontEnd, long lastBatch) {
    requireNonNull(drained.get(epoch))
        .put(frontEnd, epoch == freshEpoch ? settled.lastBatch(frontEnd) : lastBatch);
  }

  /**
   * Commits, grants and closes what is due.
   *
   * @param continuous epochs are to follow each other even if no client has work
   * @param paused a move is to copy nothing, which needs no change of membership
   */
  void flush(boolean continuous, boolean paused) {
    // A commit lets front ends answer, so it waits for the disk of every replica that is written
    // to.
    long durable = cappedEverywhere();
    if (durable >= freshEpoch && durable > known.epoch()) {
      commit(durable);
    }
    if (continuous) {
      demandIfIdle();
    }
    if (grantDelayMillis() == 0) {
      grant(granted + 1);
    }
    for (long next = Math.max(freshEpoch, lastCap.epoch() + 1);
        next < granted && requireNonNull(drained.get(next)).size() == barrier.size();
        next++) {
      close(next, paused);
    }
  }

  /** How long until the next grant is due, if no message comes. */
  long grantDelayMillis() {
    return isServing() && granted - known.epoch() <= PIPELINE_DEPTH
        ? timer.remainingMillis()
        : Long.MAX_VALUE;
  }

  /** Lets the horizon catch up when no epoch carries the news. */
  void tick() {
    if (isServing() && horizon(known.epoch()) > known.horizon()) {
      known = new StoredRecord.Commit(known.epoch(), horizon(known.epoch()));
      links.send(replicas, known);
    }
  }

  /** Closes an epoch even though no client has work in it, unless one is on its way. */
  void demandIfIdle() {
    if (isServing() && known.epoch() == granted - 1) {
      timer.demand();
    }
  }

  long committedEpoch() {
    return known.epoch();
  }

  boolean isServing() {
    return known.epoch() >= freshEpoch;
  }

  private void grant(long epoch) {
    granted = epoch;
    timer.next();
    drained.put(epoch - 1, new TreeMap<>());
    stageAt.put(epoch - 1, meters.now());
    frontEnds.grant(epoch, timer.admitsWrites(), timer.admitsReads());
  }

  private void close(long epoch, boolean paused) {
    List<Cap.Kept> kept = new ArrayList<>(barrier.size());
    requireNonNull(drained.remove(epoch))
        .forEach((frontEnd, lastBatch) -> kept.add(new Cap.Kept(frontEnd, lastBatch)));
    SlotLayout layout = links.membership().layout();
    lastCap =
        new Cap(
            epoch,
            lastCap.epoch(),
            links.membership().version(),
            Math.max(lastCap.timeMillis(), timeMillis.getAsLong()),
            known,
            kept,
            epoch == freshEpoch || layout.move() != null ? layout.withPaused(paused) : null,
            links.membership().level());
    links.send(replicas, lastCap);
    stageAt.computeIfPresent(epoch, (closed, revokedAt) -> meters.took(Stage.DRAIN, revokedAt));
  }

  /** A link carries only its own version's caps, so those that were acknowledged are equal. */
  private long cappedEverywhere() {
    long least = Long.MAX_VALUE;
    for (Member replica : replicas) {
      least = Math.min(least, capped.getOrDefault(replica.name(), 0L));
    }
    return least;
  }

  private void commit(long epoch) {
    while (!stageAt.isEmpty() && stageAt.firstKey() <= epoch) {
      meters.took(Stage.CAP, stageAt.pollFirstEntry().getValue());
    }
    if (epoch > lastCap.epoch()) {
      throw new IllegalStateException("epoch " + epoch + " cannot commit before it is closed");
    }
    boolean fresh = !isServing();
    known = new StoredRecord.Commit(epoch, horizon(epoch));
    links.send(replicas, known);
    if (fresh) {
      frontEnds.resume(epoch, settled::lastBatch);
    } else {
      frontEnds.commit(known);
    }
  }

  private long horizon(long committed) {
    long least = committed;
    for (long epoch : needs.values()) {
      least = Math.min(least, epoch);
    }
    return Math.max(least, known.horizon());
  }
}
