package io.aloha.engine.backend;

import io.aloha.engine.link.Links;
import io.aloha.engine.membership.Member;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.RecoveryMessage;
import io.aloha.engine.message.Stored;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A stale or empty replica that was promoted by force. It declares what it has to be the
 * partition's state at the cluster's newest committed epoch, and writes that as a checkpoint under
 * the new volume id that the membership gives it. Only then is it in sync. The founder of a new
 * partition does the same with no data.
 */
final class Rebase implements Duty {
  private final Links links;
  private final Disk disk;
  private final List<Consumer<InSync>> early = new ArrayList<>();
  private boolean reported;

  Rebase(Links links, Disk disk) {
    this.links = links;
    this.disk = disk;
    disk.checkpoints().cancelWaiting();
  }

  @Override
  public boolean handle(Member sender, Message message, byte[] encoded) {
    if (message instanceof RecoveryMessage.Rebase rebase) {
      if (isFounder()) {
        disk.journal().beginSnapshot(rebase.base());
      } else {
        disk.journal().skipTo(rebase.base());
      }
      Member self = links.self();
      disk.checkpoints()
          .rewrite(
              new Stored.Identity(self.identity(), self.partition(), links.membership().lineage()),
              () -> {});
    } else if (message instanceof DataMessage.Fetch || Journal.isInput(message)) {
      early.add(next -> next.handle(sender, message, encoded));
    } else {
      return false;
    }
    return true;
  }

  @Override
  public void flush() {
    Journal journal = disk.journal();
    if (!reported && !disk.checkpoints().isRunning()) {
      reported = true;
      if (journal.isAheadOfVolume()) {
        journal.replay();
      }
      journal.discardOpen();
      // What a founder's volume holds may be from a history that has since been given up.
      links.send(
          links.membership().manager(),
          isFounder()
              ? new RecoveryMessage.Adopted(Cap.ORIGIN, List.of(), List.of(), List.of(), true)
              : journal.replica().open().report(true));
    }
  }

  private boolean isFounder() {
    return links.self().partition() >= links.membership().layout().needed();
  }

  /** Whether the volume now is the one that the membership names. */
  boolean isDone() {
    return disk.journal().identity().volumeId() == links.self().identity();
  }

  /** Passes on what learners and other partitions sent too early. */
  void handOver(InSync next) {
    early.forEach(delivery -> delivery.accept(next));
  }

  Links links() {
    return links;
  }

  @Override
  public void end() {}
}
