package io.aloha.engine.frontend;

import io.aloha.engine.host.Host;
import io.aloha.engine.host.Meters.Level;
import io.aloha.engine.host.Peer;
import io.aloha.engine.host.Route;
import io.aloha.engine.host.Status;
import io.aloha.engine.link.ClusterNode;
import io.aloha.engine.link.Links;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.Notice;
import io.aloha.engine.transaction.Client;
import io.aloha.engine.transaction.Database;
import io.aloha.engine.transaction.Failure;
import io.aloha.engine.transaction.Versions;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The front-end role. It carries its clients' requests across membership versions, and gives up on
 * them only when it must.
 */
public final class FrontEnd extends ClusterNode implements Database {
  /**
   * How many failure timeouts requests wait while this node is no member, or hears no epoch
   * manager.
   */
  private static final int PATIENCE_TIMEOUTS = 5;

  private final Intake intake = new Intake();
  private final Petitions petitions = new Petitions(watch);
  private final Tally tally = new Tally(host.meters());
  private Batches batches = new Batches(host.meters());
  private @Nullable Term term;
  private long identity;
  private long highestEpoch;
  private boolean hasServed;
  private long hopeAt = watch.now();
  private boolean toldDown;
  private boolean down;

  public FrontEnd(Host host) {
    super(host, Component.FRONTEND);
  }

  @Override
  public void start() {}

  @Override
  protected void adopted(Membership next, @Nullable Links links) {
    if (term != null) {
      highestEpoch = term.highestEpoch();
      term.returnReads();
    }
    long nextIdentity = links == null ? 0 : links.self().identity();
    if (identity != 0 && nextIdentity != identity) {
      host.events().warn("left the cluster in membership " + next.version() + ": " + next.cause());
      failAll(Failure.EXPELLED);
      batches = new Batches(host.meters());
      hasServed = false;
    }
    identity = nextIdentity;
    term = links == null ? null : new Term(links, host.clock(), intake, batches, highestEpoch);
    if (term != null) {
      hope();
    }
  }

  @Override
  protected void handle(Member sender, Message message, byte[] encoded) {
    if (term == null || !term.handle(sender, message)) {
      throw unexpected(sender, message);
    }
    hasServed |= term.isServing();
  }

  @Override
  protected void notice(Peer sender, Notice notice) {
    if (notice instanceof Notice.Verdict verdict) {
      petitions.answered(verdict);
    } else if (notice instanceof Notice.Beacon beacon
        && beacon.version() >= version()
        && !isForeign(beacon.clusterId())) {
      toldDown = beacon.health().down();
      if (!toldDown && term != null) {
        hope();
      }
    }
  }

  private void hope() {
    hopeAt = watch.now();
    down = false;
  }

  @Override
  public void tick() {
    super.tick();
    petitions.tick();
    if (term != null) {
      term.tick();
    }
    // One epoch manager's word is not enough: it may be the one that is cut off.
    if (!down
        && watch.since(hopeAt)
            > (toldDown && hasServed ? 1 : PATIENCE_TIMEOUTS) * watch.timeout()) {
      down = true;
      if (term != null) {
        term.returnReads();
      }
      failAll(Failure.CLUSTER_DOWN);
    }
  }

  private void failAll(Failure notRun) {
    batches.abandon();
    intake.failAll(notRun);
  }

  @Override
  public void flush() {
    if (down) {
      intake.failAll(Failure.CLUSTER_DOWN);
    } else if (term != null) {
      // Before reporting a drain, so that reads take an epoch that is more likely committed.
      term.startRequests();
    }
    if (term != null) {
      term.reportDrained();
    }
    tally.endTurn();
  }

  @Override
  public void measure() {
    host.meters().level(Level.SERVING, !down && term != null && term.isServing());
    host.meters().level(Level.UNANSWERED_BYTES, intake.unansweredBytes());
  }

  /**
   * Stays ready while a partition is down, so that clients are told so rather than left without a
   * server.
   */
  @Override
  public Status status() {
    if (term == null) {
      return statusWith("not in the membership");
    }
    if (down && manager() == null) {
      return statusWith("cut off from the cluster");
    }
    return statusWith(hasServed ? "" : "waiting for its first epoch");
  }

  @Override
  public Client connect() {
    return new Connection(intake, tally);
  }

  @Override
  public boolean saturated() {
    return intake.saturated();
  }

  @Override
  public void forceRecovery(int partition, boolean confirmed, Consumer<Verdict> done) {
    petition(request -> new Notice.Force(request, partition, confirmed), done);
  }

  @Override
  public long beginRestore(long afterVersion, Consumer<Verdict> done) {
    long attempt = host.random().nextLong() | Long.MIN_VALUE;
    petition(
        request -> new Notice.Restore(request, attempt, Versions.epochOf(afterVersion), false),
        done);
    return attempt;
  }

  @Override
  public void endRestore(long attempt, Consumer<Verdict> done) {
    petition(request -> new Notice.Restore(request, attempt, 0, true), done);
  }

  private void petition(Function<Long, Notice> numbered, Consumer<Verdict> done) {
    Route manager = manager();
    if (manager == null) {
      done.accept(
          new Verdict(false, "no epoch manager is calling this front end; start one first"));
      return;
    }
    long request = host.random().nextLong();
    petitions.add(request, done);
    notify(manager, numbered.apply(request));
  }
}
