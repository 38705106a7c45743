package io.aloha.engine.backend;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Role;
import io.aloha.cluster.membership.SlotMove;
import io.aloha.engine.host.DamageException;
import io.aloha.engine.host.EventLog;
import io.aloha.engine.link.MemberLinks;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.EpochMessage;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.RecoveryMessage;
import io.aloha.engine.message.StoredRecord;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * An in-sync replica: it takes part in recovery and in every epoch, and serves reads. The primary
 * also returns results, exports to other partitions and feeds learners.
 */
final class InSyncState implements BackEndState {
  /** A front end's reads wait while it has this much to take in. */
  private static final long MAX_BACKLOG_BYTES = 16 << 20;

  private record WaitingRead(Member frontEnd, DataMessage.Read read) {}

  private final MemberLinks links;
  private final ReplicaStorage storage;
  private final EventLog events;
  private final Replica replica;
  private final RecordInstaller installer;
  private final DigestReporter digests;
  private final LearnerFeeds feeds;
  private final PendingRepairs repairs;
  private final Map<Long, Member> resultTakers = new HashMap<>();
  private final List<List<Member>> inputTakers;
  private final List<WaitingRead> reads = new ArrayList<>();
  private final boolean hasLearners;
  private long toldExpiry = Long.MAX_VALUE;
  private EpochMessage.ReshardWork toldWork = EpochMessage.ReshardWork.NONE;
  private boolean filesDamaged;

  InSyncState(MemberLinks links, ReplicaStorage storage, EventLog events) {
    this.links = links;
    digests = new DigestReporter(links);
    this.storage = storage;
    this.events = events;
    replica = storage.journal().replica();
    installer = new RecordInstaller(links, storage);
    feeds = new LearnerFeeds(links, storage.journal(), storage.volume());
    Membership membership = links.membership();
    repairs = new PendingRepairs(membership, storage.journal());
    inputTakers =
        IntStream.range(0, membership.partitions()).mapToObj(membership::written).toList();
    hasLearners =
        isPrimary()
            && membership.members().stream()
                .anyMatch(
                    other ->
                        other.partition() == links.self().partition()
                            && !other.role().inSync()
                            && !membership.isDisputed(other));
    StoredRecord.Identity identity = storage.journal().identity();
    if (identity.lineage() < membership.lineage()) {
      storage
          .journal()
          .append(
              new StoredRecord.Identity(
                  identity.volumeId(), identity.partition(), membership.lineage()));
    }
    installer.whenDurable(() -> links.send(membership.manager(), replica.open().report(false)));
    if (isPrimary()) {
      membership
          .all(Component.FRONTEND)
          .forEach(frontEnd -> resultTakers.put(frontEnd.identity(), frontEnd));
      // Those sent under the last version, or by the last primary, may not have arrived.
      replica.outputs().forEach(this::sendOutput);
      if (membership.lineage() > 1) {
        links.send(
            membership.written().stream()
                .filter(other -> other.partition() != identity.partition())
                .toList(),
            new StoredRecord.Lost(identity.partition(), replica.progress().horizon()));
      }
    }
  }

  private boolean isPrimary() {
    return links.self().role() == Role.PRIMARY;
  }

  void sendOutput(EpochOutput output) {
    if (output.message() instanceof StoredRecord.Inputs) {
      // A replay can yield exports for a partition that is long gone.
      if (isPrimary() && output.receiver() < inputTakers.size()) {
        links.send(inputTakers.get((int) output.receiver()), output.message());
      }
    } else {
      Member frontEnd = resultTakers.get(output.receiver());
      if (frontEnd != null) {
        links.send(frontEnd, output.message());
      }
    }
  }

  @Override
  public boolean handle(Member sender, Message message, byte[] encoded) {
    if (RecordInstaller.takes(message)) {
      installer.install(message, encoded);
      installer.received(sender, message);
    } else if (message instanceof EpochMessage.Compare compare) {
      digests.ask(compare.epoch());
    } else if (message instanceof DataMessage.Read read) {
      reads.add(new WaitingRead(sender, read));
    } else if (message instanceof RecoveryMessage.Inquire inquire) {
      links.send(sender, replica.open().holdings(inquire.frontEnd()));
    } else if (message instanceof DataMessage.Fetch fetch) {
      if (!repairs.defer(sender, fetch)) {
        feeds.fetch(sender, fetch.afterEpoch());
      }
    } else if (message instanceof DataMessage.More more) {
      if (more.wanted()) {
        feeds.more(sender);
      } else {
        feeds.stop(sender);
      }
    } else {
      return false;
    }
    return true;
  }

  @Override
  public void flush() {
    installer.acknowledge();
    digests.report(replica);
    reads.removeIf(this::serve);
    reportReshardWork();
    repairs.release(feeds);
    if (!feeds.isEmpty() && !storage.checkpoints().isWriting() && !filesDamaged) {
      try {
        feeds.serve();
      } catch (DamageException damage) {
        events.warn(damage.getMessage() + "; replacing it with a checkpoint from memory");
        feeds.interrupt();
        filesDamaged = true;
      }
    }
  }

  private void reportReshardWork() {
    SlotMove move = links.membership().layout().move();
    boolean pending = isPrimary() && replica.hasReshardWork();
    boolean crowded =
        move != null && move.target() == links.self().partition() && storage.capacity().isCrowded();
    if (pending != toldWork.pending() || crowded != toldWork.crowded()) {
      toldWork = new EpochMessage.ReshardWork(pending, crowded);
      links.send(links.membership().manager(), toldWork);
    }
  }

  private boolean serve(WaitingRead waiting) {
    DataMessage.Read read = waiting.read();
    if (read.operations().length() > 0
        && (read.epoch() > replica.computed().epoch()
            || links.backlogBytes(waiting.frontEnd()) > MAX_BACKLOG_BYTES)) {
      return false;
    }
    links.send(waiting.frontEnd(), replica.executor().read(read));
    return true;
  }

  @Override
  public void tick() {
    installer.tick();
    if (needsCheckpointNow()) {
      replica.history().dropPast();
    }
    if (needsCheckpointNow() ? storage.canCheckpoint() : storage.wantsCheckpoint()) {
      storage.checkpoints().start();
    }
    if (storage.canWriteCheckpoint() && !mustWaitForLearners()) {
      filesDamaged = false;
      feeds.interrupt();
      storage.checkpoints().write();
    }
    long expiry = replica.executor().nextExpiryMillis();
    if (isPrimary() && expiry != toldExpiry) {
      toldExpiry = expiry;
      links.send(links.membership().manager(), new EpochMessage.Expiry(expiry));
    }
  }

  /** Whether no learner and no move of slots may be waiting for a checkpoint to end. */
  boolean isUndisturbed() {
    return !hasLearners && !filesDamaged && links.membership().layout().move() == null;
  }

  private boolean needsCheckpointNow() {
    return filesDamaged || repairs.needCheckpoint();
  }

  private boolean mustWaitForLearners() {
    return !needsCheckpointNow()
        && (hasLearners || !feeds.isEmpty())
        && !storage.checkpoints().isLogLong()
        && !storage.capacity().isDiskShort();
  }

  @Override
  public void end() {
    installer.end();
    feeds.close();
  }
}
