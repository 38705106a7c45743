package io.aloha.engine.frontend;

import static java.util.Objects.requireNonNull;

import io.aloha.engine.host.Clock;
import io.aloha.engine.link.Downward;
import io.aloha.engine.link.Links;
import io.aloha.engine.membership.Barrier;
import io.aloha.engine.membership.Member;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.EpochMessage;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.RecoveryMessage;
import io.aloha.engine.message.Stored;
import io.aloha.engine.transaction.Failure;
import java.util.HashMap;
import java.util.Map;

/**
 * A front end's work under one membership version. It starts nothing until the version's fresh
 * epoch has committed.
 */
final class Term {
  private final Links links;
  private final Member manager;
  private final Intake intake;
  private final Batches batches;
  private final Downward downward;
  private final Upward upward;
  private final Stamper stamper;
  private final Reader reader;
  private final Map<Long, Settlement> settlements = new HashMap<>();
  private boolean serving;
  private boolean readsGranted;
  private long highestEpoch;
  private long drained;

  Term(Links links, Clock clock, Intake intake, Batches batches, long highestEpoch) {
    this.links = links;
    this.intake = intake;
    this.batches = batches;
    this.highestEpoch = highestEpoch;
    manager = links.membership().manager();
    Barrier barrier = new Barrier(links.membership());
    int rank = barrier.rankOf(links.self());
    downward = new Downward(links, barrier, rank);
    upward = new Upward(links, barrier, rank);
    stamper = new Stamper(links, batches, upward);
    reader = new Reader(links, clock);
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
      downward.grant(grant.epoch(), grant.versions() > 0, grant.reads());
      highestEpoch = grant.epoch();
      stamper.granted(grant);
      readsGranted = grant.reads();
      intake.granted();
    } else if (message instanceof Stored.Commit commit) {
      downward.commit(commit);
      batches.committed(commit.epoch());
    } else if (message instanceof DataMessage.Pressure pressure) {
      stamper.pressure(sender, pressure.full());
    } else if (message instanceof RecoveryMessage.Settle order) {
      settlements.put(order.frontEnd(), new Settlement(links.membership(), order));
      links.send(links.membership().inSync(), new RecoveryMessage.Inquire(order.frontEnd()));
    } else if (message instanceof RecoveryMessage.Holdings holdings) {
      requireNonNull(settlements.get(holdings.frontEnd()))
          .add(holdings)
          .ifPresent(settled -> links.send(manager, settled));
    } else if (message instanceof RecoveryMessage.Resume resume) {
      resume(resume.epoch(), resume.lastBatch());
    } else if (message instanceof RecoveryMessage.ResumeBranch resume) {
      downward.resume(resume.epoch(), resume::lastBatch);
      resume(resume.epoch(), resume.lastBatch(links.self().identity()));
    } else {
      return downward.children() > 0 && upward.handle(sender, message);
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
      Request request = intake.next(stamper.hasVersions(), readsGranted);
      if (request == null) {
        break;
      }
      if (request.restore != links.membership().agenda().restore()) {
        request.connection.fail(request, Failure.RESTORING);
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
    for (Stamper.Revoked revoked = stamper.nextDrained();
        revoked != null;
        revoked = stamper.nextDrained()) {
      drained = revoked.epoch();
      upward.drained(links.self(), new EpochMessage.Drained(drained, revoked.lastBatch(), needs()));
    }
  }

  void tick() {
    upward.needs(links.self(), needs());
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
