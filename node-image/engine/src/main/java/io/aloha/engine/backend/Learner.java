package io.aloha.engine.backend;

import io.aloha.engine.host.Events;
import io.aloha.engine.host.Node;
import io.aloha.engine.link.Links;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Role;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.ReplicaState;
import io.aloha.engine.message.Stored;
import io.aloha.engine.wire.Slice;
import java.util.ArrayList;
import java.util.List;

/**
 * A replica that is catching up. Once it is joining, it also gets this version's parts and caps
 * directly. It holds those back until it has copied everything before them, so its log never has a
 * hole. It may acknowledge them meanwhile, since it does not count as a copy until it reports that
 * all is on disk.
 */
final class Learner implements Duty {
  /**
   * Past this it stops acknowledging, which holds up commits for a moment so that the copy can
   * finish.
   */
  private static final long MAX_HELD_BYTES = 32 << 20;

  private record Held(Message record, byte[] encoded) {}

  private final Links links;
  private final Disk disk;
  private final Copier copier;
  private final Installer installer;
  private final List<Held> held = new ArrayList<>();
  private long heldBytes;
  private long freshEpoch = Long.MAX_VALUE;
  private long stallTicks;
  private boolean overrun;
  private boolean copied;
  private boolean caughtUp;

  Learner(Links links, Disk disk, Events events) {
    this.links = links;
    this.disk = disk;
    copier = new Copier(links, disk, events);
    installer = new Installer(links, disk);
    disk.journal().discardOpen();
  }

  @Override
  public boolean handle(Member sender, Message message, byte[] encoded) {
    if (message instanceof DataMessage.Copy copy) {
      copier.receive(copy);
    } else if (message instanceof DataMessage.Read confirmation) {
      links.send(sender, new DataMessage.ReadDone(confirmation.id(), false, Slice.EMPTY));
    } else if (Installer.takes(message)) {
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
    if (record instanceof Stored.Commit commit) {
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
        && disk.journal().replica().computed().epoch() >= freshEpoch) {
      copied = true;
      copier.finish();
      held.forEach(next -> installer.install(next.record(), next.encoded()));
      held.clear();
      installer.whenDurable(() -> caughtUp = true);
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
    boolean inTheWay = links.self().role() == Role.JOINING && !copied && copier.wasInterrupted();
    if (inTheWay
        || (isStalling()
            && ++stallTicks * Node.TICK_MILLIS
                > links.membership().settings().failureTimeoutMillis() / 4)) {
      overrun = true;
      held.clear();
    }
    if (copied || copier.isFollowing()) {
      if (disk.wantsCheckpoint()) {
        disk.checkpoints().start();
      }
      if (disk.canWriteCheckpoint()) {
        disk.checkpoints().write();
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
