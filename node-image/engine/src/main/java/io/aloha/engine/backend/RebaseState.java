package io.aloha.engine.backend;

import io.aloha.cluster.membership.Member;
import io.aloha.engine.link.MemberLinks;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.RecoveryMessage;
import io.aloha.engine.message.StoredRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A stale or empty replica that was promoted by force. It declares what it has to be the
 * partition's state at the cluster's newest committed epoch, and writes that as a checkpoint under
 * the new volume id that the membership gives it. Only then is it in sync. The founder of a new
 * partition does the same with no data.
 */
final class RebaseState implements BackEndState {
  private final MemberLinks links;
  private final ReplicaStorage storage;
  private final List<Consumer<InSyncState>> early = new ArrayList<>();
  private boolean reported;

  RebaseState(MemberLinks links, ReplicaStorage storage) {
    this.links = links;
    this.storage = storage;
    storage.checkpoints().cancelWaiting();
  }

  @Override
  public boolean handle(Member sender, Message message, byte[] encoded) {
    if (message instanceof RecoveryMessage.Rebase rebase) {
      if (isFounder()) {
        storage.journal().beginSnapshot(rebase.base());
      } else {
        storage.journal().skipTo(rebase.base());
      }
      Member self = links.self();
      storage
          .checkpoints()
          .rewrite(
              new StoredRecord.Identity(
                  self.identity(), self.partition(), links.membership().lineage()),
              () -> {});
    } else if (message instanceof DataMessage.Fetch || ReplicaJournal.isInput(message)) {
      early.add(next -> next.handle(sender, message, encoded));
    } else {
      return false;
    }
    return true;
  }

  @Override
  public void flush() {
    ReplicaJournal journal = storage.journal();
    if (!reported && !storage.checkpoints().isRunning()) {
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
    return storage.journal().identity().volumeId() == links.self().identity();
  }

  /** Passes on what learners and other partitions sent too early. */
  void handOver(InSyncState next) {
    early.forEach(delivery -> delivery.accept(next));
  }

  MemberLinks links() {
    return links;
  }

  @Override
  public void end() {}
}
