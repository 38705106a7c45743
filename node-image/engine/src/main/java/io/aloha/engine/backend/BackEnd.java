package io.aloha.engine.backend;

import io.aloha.engine.host.Host;
import io.aloha.engine.host.Meters.Level;
import io.aloha.engine.host.Peer;
import io.aloha.engine.host.Status;
import io.aloha.engine.host.Volume;
import io.aloha.engine.link.ClusterNode;
import io.aloha.engine.link.Links;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.Notice;
import io.aloha.engine.message.ReplicaState;
import io.aloha.engine.message.Stored;
import org.jspecify.annotations.Nullable;

/**
 * The back-end role: it stores each membership version, and takes up the duty that the version
 * gives it.
 */
public final class BackEnd extends ClusterNode {
  private final Journal journal;
  private final Disk disk;
  private @Nullable Duty duty;
  private boolean listening;
  private ReplicaState.Progress reported = ReplicaState.Progress.BEHIND;
  private String shortage = "";

  /**
   * Writes that grow the data are refused while the store takes {@code memoryLimitBytes} or more.
   */
  public BackEnd(Host host, int partition, Volume volume, long memoryLimitBytes) {
    super(host, Component.BACKEND);
    journal = new Journal(host, partition, volume, watch, memoryLimitBytes, this::yielded);
    Checkpoints checkpoints = new Checkpoints(journal, volume, watch, host.meters());
    disk =
        new Disk(
            volume,
            journal,
            checkpoints,
            new Capacity(journal, volume, checkpoints, memoryLimitBytes));
  }

  @Override
  public void start() {
    journal.replay();
    Membership stored = journal.membership();
    if (stored != null) {
      restore(stored);
    } else {
      // Nobody may hear of a volume id that a crash could take back.
      journal.append(journal.identity());
    }
    if (!journal.damage().isEmpty()) {
      host.events().warn(refusal());
    }
    journal.sync(() -> listening = true);
  }

  private String refusal() {
    return "refuses to start on damaged data, and waits for a good copy from a peer: "
        + journal.damage();
  }

  @Override
  protected boolean isListening() {
    return listening;
  }

  @Override
  protected void adopted(Membership next, @Nullable Links links) {
    if (duty != null) {
      duty.end();
    }
    duty = null;
    journal.append(new Stored.Announce(next));
    if (links != null && links.self().role().inSync()) {
      boolean forced = links.self().identity() != journal.identity().volumeId();
      duty = forced ? new Rebase(links, disk) : new InSync(links, disk, host.events());
    } else {
      journal.sync(() -> {});
      duty = links == null ? null : new Learner(links, disk, host.events());
    }
    reported = ReplicaState.Progress.BEHIND;
  }

  @Override
  protected void handle(Member sender, Message message, byte[] encoded) {
    if (duty == null || !duty.handle(sender, message, encoded)) {
      throw unexpected(sender, message);
    }
  }

  @Override
  protected void notice(Peer sender, Notice notice) {
    if (notice instanceof Notice.Beacon beacon
        && beacon.leading()
        && beacon.version() == version()
        && !isForeign(beacon.clusterId())) {
      disk.checkpoints().request(beacon.checkpoint());
    }
  }

  private void yielded(Replica.Yield output) {
    if (duty instanceof InSync inSync) {
      inSync.yielded(output);
    }
  }

  @Override
  public void tick() {
    super.tick();
    Membership membership = membership();
    if (disk.capacity().isDiskTight()) {
      journal.replica().dropPast();
    } else if (membership != null) {
      journal.replica().retain(disk.checkpoints().isRequested() ? 0 : membership.historyMillis());
    }
    if (duty != null) {
      duty.tick();
    }
    disk.checkpoints()
        .pace(
            duty instanceof InSync inSync && inSync.isUndisturbed() && disk.hasTimeForCheckpoint());
    String now = disk.capacity().shortage();
    if (!now.equals(shortage)) {
      shortage = now;
      if (now.isEmpty()) {
        host.events().info("has room for writes again");
      } else {
        host.events().warn(now + " is nearly full; writes that grow the data are refused");
      }
    }
  }

  @Override
  public void flush() {
    disk.checkpoints().resume();
    if (duty instanceof Rebase rebase && rebase.isDone()) {
      InSync inSync = new InSync(rebase.links(), disk, host.events());
      rebase.handOver(inSync);
      duty = inSync;
    }

    if (duty != null) {
      duty.flush();
      if (duty.progress() != reported) {
        reported = duty.progress();
        report();
      }
    }
  }

  @Override
  protected ReplicaState replicaState() {
    return journal.state(
        duty == null ? ReplicaState.Progress.BEHIND : duty.progress(),
        disk.checkpoints().metRequest(),
        disk.capacity().share());
  }

  @Override
  public Status status() {
    if (!journal.damage().isEmpty()) {
      return statusWith(refusal());
    }
    return statusWith(
        duty instanceof InSync ? "" : duty == null ? "not in the membership" : "catching up");
  }

  @Override
  public void measure() {
    host.meters().level(Level.COMMITTED_EPOCH, journal.replica().committed().epoch());
    host.meters().level(Level.DAMAGED, !journal.damage().isEmpty());
    disk.capacity().measure(host.meters());
    disk.checkpoints().measure();
  }

  /** The newest epoch whose functors it has computed. */
  public long computedEpoch() {
    return journal.replica().computed().epoch();
  }

  /**
   * A hash of all data at {@link #computedEpoch}, which is equal on replicas that agree. It reads
   * every key.
   */
  public long digest() {
    return journal.replica().computer().digest();
  }
}
