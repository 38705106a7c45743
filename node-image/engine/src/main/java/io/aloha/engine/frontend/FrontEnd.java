package io.aloha.engine.frontend;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.commands.transaction.Database;
import io.aloha.commands.transaction.DatabaseConnection;
import io.aloha.commands.transaction.TransactionFailure;
import io.aloha.commands.transaction.Versions;
import io.aloha.engine.host.Meters.Gauge;
import io.aloha.engine.host.NodeHost;
import io.aloha.engine.host.NodeStatus;
import io.aloha.engine.host.Peer;
import io.aloha.engine.host.Route;
import io.aloha.engine.link.ClusterNode;
import io.aloha.engine.link.MemberLinks;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.Notice;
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

  private final RequestIntake intake = new RequestIntake();
  private final ManagerRequests managerRequests = new ManagerRequests(clock);
  private final TransactionMeter meter = new TransactionMeter(host.meters());
  private SentBatches batches = new SentBatches(host.meters());
  private @Nullable FrontEndVersion current;
  private final KnownOutlook outlook = new KnownOutlook(clock);
  private long identity;
  private long highestEpoch;
  private boolean hasServed;
  private long lastGoodSignAt = clock.now();
  private boolean toldDown;
  private boolean down;

  public FrontEnd(NodeHost host) {
    super(host, Component.FRONTEND);
  }

  @Override
  public void start() {}

  @Override
  protected void adopted(Membership next, @Nullable MemberLinks links) {
    if (current != null) {
      highestEpoch = current.highestEpoch();
      current.returnReads();
    }
    long nextIdentity = links == null ? 0 : links.self().identity();
    if (identity != 0 && nextIdentity != identity) {
      host.events().warn("left the cluster in membership " + next.version() + ": " + next.cause());
      failAll(TransactionFailure.EXPELLED);
      batches = new SentBatches(host.meters());
      hasServed = false;
    }
    identity = nextIdentity;
    current =
        links == null
            ? null
            : new FrontEndVersion(links, host.clock(), intake, batches, highestEpoch);
    if (current != null) {
      noteGoodSign();
    }
  }

  @Override
  protected void handle(Member sender, Message message, byte[] encoded) {
    if (current == null || !current.handle(sender, message)) {
      throw unexpected(sender, message);
    }
    hasServed |= current.isServing();
  }

  @Override
  protected void notice(Peer sender, Notice notice) {
    if (notice instanceof Notice.Verdict verdict) {
      managerRequests.answered(verdict);
    } else if (notice instanceof Notice.Outlook told) {
      outlook.told(told.outlook());
    } else if (notice instanceof Notice.Beacon beacon
        && beacon.version() >= version()
        && !isForeign(beacon.clusterId())) {
      toldDown = beacon.health().down();
      if (!toldDown && current != null) {
        noteGoodSign();
      }
    }
  }

  private void noteGoodSign() {
    lastGoodSignAt = clock.now();
    down = false;
  }

  @Override
  public void tick() {
    super.tick();
    managerRequests.tick();
    if (current != null) {
      current.tick();
    }
    // One epoch manager's word is not enough: it may be the one that is cut off.
    if (!down
        && clock.since(lastGoodSignAt)
            > (toldDown && hasServed ? 1 : PATIENCE_TIMEOUTS) * clock.timeout()) {
      down = true;
      if (current != null) {
        current.returnReads();
      }
      failAll(TransactionFailure.CLUSTER_DOWN);
    }
  }

  private void failAll(TransactionFailure notRun) {
    batches.abandon();
    intake.failAll(notRun);
  }

  @Override
  public void flush() {
    if (down) {
      intake.failAll(TransactionFailure.CLUSTER_DOWN);
    } else if (current != null) {
      // Before reporting a drain, so that reads take an epoch that is more likely committed.
      current.startRequests();
    }
    if (current != null) {
      current.reportDrained();
    }
    meter.endTurn();
  }

  @Override
  public void measure() {
    host.meters().level(Gauge.SERVING, !down && current != null && current.isServing());
    host.meters().level(Gauge.UNANSWERED_BYTES, intake.unansweredBytes());
  }

  /**
   * Stays ready while a partition is down, so that clients are told so rather than left without a
   * server.
   */
  @Override
  public NodeStatus status() {
    Membership membership = membership();
    return ownStatus().with(membership == null ? null : outlook.under(membership));
  }

  private NodeStatus ownStatus() {
    if (current == null) {
      return statusWith("not in the membership");
    }
    if (down && manager() == null) {
      return statusWith("cut off from the cluster");
    }
    return statusWith(hasServed ? "" : "waiting for its first epoch");
  }

  @Override
  public DatabaseConnection connect() {
    return new ClientQueue(intake, meter);
  }

  @Override
  public boolean saturated() {
    return intake.saturated();
  }

  @Override
  public void forceRecovery(int partition, boolean confirmed, Consumer<Verdict> done) {
    askManager(request -> new Notice.Force(request, partition, confirmed), done);
  }

  @Override
  public String levelRefusal(int level) {
    Membership membership = membership();
    return membership == null
        ? "needs level " + level + ", and this front end has not joined its cluster yet"
        : outlook.refusal(level, membership);
  }

  @Override
  public void keepReplica(String node, boolean confirmed, Consumer<Verdict> done) {
    askManager(request -> new Notice.Keep(request, node, confirmed), done);
  }

  @Override
  public long beginRestore(long afterVersion, Consumer<Verdict> done) {
    long attempt = host.random().nextLong() | Long.MIN_VALUE;
    askManager(
        request -> new Notice.Restore(request, attempt, Versions.epochOf(afterVersion), false),
        done);
    return attempt;
  }

  @Override
  public void endRestore(long attempt, Consumer<Verdict> done) {
    askManager(request -> new Notice.Restore(request, attempt, 0, true), done);
  }

  private void askManager(Function<Long, Notice> numbered, Consumer<Verdict> done) {
    Route manager = manager();
    if (manager == null) {
      done.accept(
          new Verdict(false, "no epoch manager is calling this front end; start one first"));
      return;
    }
    long request = host.random().nextLong();
    managerRequests.add(request, done);
    notify(manager, numbered.apply(request));
  }
}
