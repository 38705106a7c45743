package io.aloha.engine.backend;

import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Role;
import io.aloha.cluster.wire.Slice;
import io.aloha.engine.host.EventLog;
import io.aloha.engine.host.Node;
import io.aloha.engine.link.MemberLinks;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.EpochMessage;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.ReplicaState;
import io.aloha.engine.message.StoredRecord;
import java.util.ArrayList;
import java.util.List;

/**
 * A replica that is catching up. Once it is joining, it also gets this version's parts and caps
 * directly. It holds those back until it has copied everything before them, so its log never has a
 * hole. It may acknowledge them meanwhile, since it does not count as a copy until it reports that
 * all is on disk.
 */
final class LearnerState implements BackEndState {
  /**
   * Past this it stops acknowledging, which holds up commits for a moment so that the copy can
   * finish.
   */
  private static final long MAX_HELD_BYTES = 32 << 20;

  private record Held(Message record, byte[] encoded) {}

  private final MemberLinks links;
  private final ReplicaStorage storage;
  private final CatchUpCopier copier;
  private final RecordInstaller installer;
  private final DigestReporter digests;
  private final List<Held> held = new ArrayList<>();
  private long heldBytes;
  private long freshEpoch = Long.MAX_VALUE;
  private long stallTicks;
  private boolean overrun;
  private boolean copied;
  private boolean caughtUp;

  LearnerState(MemberLinks links, ReplicaStorage storage, EventLog events) {
    this.links = links;
    digests = new DigestReporter(links);
    this.storage = storage;
    copier = new CatchUpCopier(links, storage, events);
    installer = new RecordInstaller(links, storage);
    storage.journal().discardOpen();
  }

  @Override
  public boolean handle(Member sender, Message message, byte[] encoded) {
    if (message instanceof DataMessage.Copy copy) {
      copier.receive(copy);
    } else if (message instanceof EpochMessage.Compare compare) {
      digests.ask(compare.epoch());
    } else if (message instanceof DataMessage.Read confirmation) {
      links.send(sender, new DataMessage.ReadDone(confirmation.id(), false, Slice.EMPTY));
    } else if (RecordInstaller.takes(message)) {
      installer.received(sender, message);
      if (copied) {
        installer.install(message, encoded);
      } else {
        hold(message, encoded);
      }
    } else {
      return false;
    }
    return true;
  }

  private void hold(Message record, byte[] encoded) {
    if (record instanceof StoredRecord.Commit commit) {
      // A version's first commit is that of its fresh epoch.
      freshEpoch = Math.min(freshEpoch, commit.epoch());
    }
    if (!overrun) {
      held.add(new Held(record, encoded));
      heldBytes += encoded.length;
    }
  }

  @Override
  public void flush() {
    copier.fetch();
    if (!copied
        && !overrun
        && copier.isCurrent()
        && storage.journal().replica().computed().epoch() >= freshEpoch) {
      copied = true;
      copier.finish();
      held.forEach(next -> installer.install(next.record(), next.encoded()));
      held.clear();
      installer.whenDurable(() -> caughtUp = true);
    }
    if (copied) {
      digests.report(storage.journal().replica());
    }
    if (links.self().role() == Role.JOINING && !isStalling()) {
      installer.acknowledge();
    }
  }

  /** The copy ends at the fresh epoch, so that one must be let through. */
  private boolean isStalling() {
    return !copied && !overrun && heldBytes >= MAX_HELD_BYTES && freshEpoch != Long.MAX_VALUE;
  }

  @Override
  public void tick() {
    installer.tick();
    // A joiner holds back the horizon, which an interrupted primary may need for its checkpoint.
    boolean inTheWay =
        links.self().role() == Role.JOINING
            && !copied
            && (copier.wasInterrupted() || copier.isStranded());
    if (inTheWay
        || (isStalling()
            && ++stallTicks * Node.TICK_MILLIS
                > links.membership().settings().failureTimeoutMillis() / 4)) {
      overrun = true;
      held.clear();
    }
    if (copied || copier.isFollowing()) {
      if (storage.wantsCheckpoint()) {
        storage.checkpoints().start();
      }
      if (storage.canWriteCheckpoint()) {
        storage.checkpoints().write();
      }
    }
  }

  @Override
  public ReplicaState.Progress progress() {
    if (overrun) {
      return ReplicaState.Progress.OVERRUN;
    }
    if (caughtUp) {
      return ReplicaState.Progress.CAUGHT_UP;
    }
    return copier.isClose() ? ReplicaState.Progress.CLOSE : ReplicaState.Progress.BEHIND;
  }

  @Override
  public void end() {
    copier.end();
    installer.end();
  }
}
