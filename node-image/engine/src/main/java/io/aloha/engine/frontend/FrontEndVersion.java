package io.aloha.engine.frontend;

import static java.util.Objects.requireNonNull;

import io.aloha.cluster.membership.BarrierTree;
import io.aloha.cluster.membership.Member;
import io.aloha.commands.transaction.TransactionFailure;
import io.aloha.engine.host.NodeClock;
import io.aloha.engine.link.BarrierChildren;
import io.aloha.engine.link.MemberLinks;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.EpochMessage;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.RecoveryMessage;
import io.aloha.engine.message.StoredRecord;
import java.util.HashMap;
import java.util.Map;

/**
 * A front end's work under one membership version. It starts nothing until the version's fresh
 * epoch has committed.
 */
final class FrontEndVersion {
  private final MemberLinks links;
  private final Member manager;
  private final RequestIntake intake;
  private final SentBatches batches;
  private final BarrierChildren children;
  private final BarrierParent parent;
  private final VersionStamper stamper;
  private final SnapshotReader reader;
  private final Map<Long, BatchSettlement> settlements = new HashMap<>();
  private boolean serving;
  private boolean readsGranted;
  private long highestEpoch;
  private long drained;

  FrontEndVersion(
      MemberLinks links,
      NodeClock clock,
      RequestIntake intake,
      SentBatches batches,
      long highestEpoch) {
    this.links = links;
    this.intake = intake;
    this.batches = batches;
    this.highestEpoch = highestEpoch;
    manager = links.membership().manager();
    BarrierTree barrier = new BarrierTree(links.membership());
    int rank = barrier.rankOf(links.self());
    children = new BarrierChildren(links, barrier, rank);
    parent = new BarrierParent(links, barrier, rank);
    stamper = new VersionStamper(links, batches, parent);
    reader = new SnapshotReader(links, clock);
    links.send(manager, new RecoveryMessage.Joined(highestEpoch));
  }

  /** Says whether the message was one for a front end. */
  boolean handle(Member sender, Message message) {
    if (message instanceof DataMessage.Installed installed) {
      stamper.installed(sender, installed.batch());
    } else if (message instanceof DataMessage.Computed computed) {
      batches.computed(sender.partition(), computed);
    } else if (message instanceof DataMessage.ReadDone done) {
      reader.done(sender, done);
    } else if (message instanceof EpochMessage.Grant grant) {
      children.grant(grant.epoch(), grant.versions() > 0, grant.reads());
      highestEpoch = grant.epoch();
      stamper.granted(grant);
      readsGranted = grant.reads();
      intake.granted();
    } else if (message instanceof StoredRecord.Commit commit) {
      children.commit(commit);
      batches.committed(commit.epoch());
    } else if (message instanceof DataMessage.Pressure pressure) {
      stamper.pressure(sender, pressure.full());
    } else if (message instanceof RecoveryMessage.Settle order) {
      settlements.put(order.frontEnd(), new BatchSettlement(links.membership(), order));
      links.send(links.membership().inSync(), new RecoveryMessage.Inquire(order.frontEnd()));
    } else if (message instanceof RecoveryMessage.Holdings holdings) {
      requireNonNull(settlements.get(holdings.frontEnd()))
          .add(holdings)
          .ifPresent(settled -> links.send(manager, settled));
    } else if (message instanceof RecoveryMessage.Resume resume) {
      resume(resume.epoch(), resume.lastBatch());
    } else if (message instanceof RecoveryMessage.ResumeBranch resume) {
      children.resume(resume.epoch(), resume::lastBatch);
      resume(resume.epoch(), resume.lastBatch(links.self().identity()));
    } else {
      return children.children() > 0 && parent.handle(sender, message);
    }
    return true;
  }

  private void resume(long freshEpoch, long lastKept) {
    intake.runAgain(batches.cutAfter(lastKept));
    batches.committed(freshEpoch);
    settlements.clear();
    serving = true;
  }

  /** Starts every request that can start. Those it starts are sent before it returns. */
  void startRequests() {
    // A client that reads to learn an unknown outcome must not see it happen afterwards.
    while (serving && !batches.hasAbandoned()) {
      PendingRequest request = intake.next(stamper.hasVersions(), readsGranted);
      if (request == null) {
        break;
      }
      if (request.restore != links.membership().agenda().restore()) {
        request.connection.fail(request, TransactionFailure.RESTORING);
      } else if (request.needsStamp) {
        stamper.start(request);
      } else {
        reader.start(request, drained);
      }
    }
    stamper.send();
    reader.send(drained);
    if (serving && intake.needsGrant()) {
      stamper.demand();
    }
  }

  void reportDrained() {
    for (VersionStamper.Revoked revoked = stamper.nextDrained();
        revoked != null;
        revoked = stamper.nextDrained()) {
      drained = revoked.epoch();
      parent.drained(links.self(), new EpochMessage.Drained(drained, revoked.lastBatch(), needs()));
    }
  }

  void tick() {
    parent.needs(links.self(), needs());
  }

  private long needs() {
    return Math.min(drained, Math.min(reader.oldestEpoch(), batches.answeredThrough()));
  }

  void returnReads() {
    reader.returnAll();
  }

  boolean isServing() {
    return serving;
  }

  long highestEpoch() {
    return highestEpoch;
  }
}
