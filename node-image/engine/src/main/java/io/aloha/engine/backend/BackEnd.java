package io.aloha.engine.backend;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.engine.host.Meters.Gauge;
import io.aloha.engine.host.NodeHost;
import io.aloha.engine.host.NodeStatus;
import io.aloha.engine.host.Peer;
import io.aloha.engine.host.Volume;
import io.aloha.engine.link.ClusterNode;
import io.aloha.engine.link.MemberLinks;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.Notice;
import io.aloha.engine.message.ReplicaState;
import io.aloha.engine.message.StoredRecord;
import org.jspecify.annotations.Nullable;

/**
 * The back-end role: it stores each membership version, and enters the state that the version gives
 * it.
 */
public final class BackEnd extends ClusterNode {
  private final ReplicaJournal journal;
  private final ReplicaStorage storage;
  private @Nullable BackEndState state;
  private boolean listening;
  private ReplicaState.Progress reported = ReplicaState.Progress.BEHIND;
  private String shortage = "";

  /**
   * Writes that grow the data are refused while the store takes {@code memoryLimitBytes} or more.
   */
  public BackEnd(NodeHost host, int partition, Volume volume, long memoryLimitBytes) {
    super(host, Component.BACKEND);
    journal =
        new ReplicaJournal(host, partition, volume, clock, memoryLimitBytes, this::sendOutput);
    CheckpointScheduler checkpoints =
        new CheckpointScheduler(journal, volume, clock, host.meters());
    storage =
        new ReplicaStorage(
            volume,
            journal,
            checkpoints,
            new ReplicaCapacity(journal, volume, checkpoints, memoryLimitBytes));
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
  protected void adopted(Membership next, @Nullable MemberLinks links) {
    if (state != null) {
      state.end();
    }
    state = null;
    // Every state syncs this before it reports, so after a restart it refuses older versions too.
    journal.append(new StoredRecord.Announce(next));
    if (links != null && links.self().role().inSync()) {
      boolean forced = links.self().identity() != journal.identity().volumeId();
      state =
          forced ? new RebaseState(links, storage) : new InSyncState(links, storage, host.events());
    } else {
      journal.sync(() -> {});
      state = links == null ? null : new LearnerState(links, storage, host.events());
    }
    reported = ReplicaState.Progress.BEHIND;
  }

  @Override
  protected void handle(Member sender, Message message, byte[] encoded) {
    if (state == null || !state.handle(sender, message, encoded)) {
      throw unexpected(sender, message);
    }
  }

  @Override
  protected void notice(Peer sender, Notice notice) {
    if (notice instanceof Notice.Beacon beacon
        && beacon.leading()
        && beacon.version() == version()
        && !isForeign(beacon.clusterId())) {
      storage.checkpoints().request(beacon.checkpoint());
    }
  }

  private void sendOutput(EpochOutput output) {
    if (state instanceof InSyncState inSync) {
      inSync.sendOutput(output);
    }
  }

  @Override
  public void tick() {
    super.tick();
    journal.replica().dropDeliveredOutputs();
    Membership membership = membership();
    if (storage.capacity().isDiskTight()) {
      journal.replica().history().dropPast();
    } else if (membership != null) {
      journal
          .replica()
          .history()
          .retain(storage.checkpoints().isRequested() ? 0 : membership.historyMillis());
    }
    if (state != null) {
      state.tick();
    }
    storage
        .checkpoints()
        .pace(
            state instanceof InSyncState inSync
                && inSync.isUndisturbed()
                && storage.hasTimeForCheckpoint());
    String now = storage.capacity().shortage();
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
    storage.checkpoints().resume();
    if (state instanceof RebaseState rebase && rebase.isDone()) {
      InSyncState inSync = new InSyncState(rebase.links(), storage, host.events());
      rebase.handOver(inSync);
      state = inSync;
    }

    if (state != null) {
      state.flush();
      if (state.progress() != reported) {
        reported = state.progress();
        report();
      }
    }
  }

  @Override
  protected ReplicaState replicaState() {
    return journal.state(
        state == null ? ReplicaState.Progress.BEHIND : state.progress(),
        storage.checkpoints().metRequest(),
        storage.capacity().reshard());
  }

  @Override
  public NodeStatus status() {
    if (!journal.damage().isEmpty()) {
      return statusWith(refusal());
    }
    return statusWith(
        state instanceof InSyncState
            ? ""
            : state == null ? "not in the membership" : "catching up");
  }

  @Override
  public void measure() {
    host.meters().level(Gauge.COMMITTED_EPOCH, journal.replica().committed().epoch());
    host.meters().level(Gauge.DAMAGED, !journal.damage().isEmpty());
    storage.capacity().measure(host.meters());
    storage.checkpoints().measure();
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
    return journal.replica().executor().recomputeDigest();
  }
}
