package io.aloha.engine.backend;

import io.aloha.cluster.membership.Member;
import io.aloha.engine.host.EventLog;
import io.aloha.engine.link.MemberLinks;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.MessageCodec;
import io.aloha.engine.message.StoredRecord;
import java.util.ArrayList;
import java.util.List;

/**
 * Copies committed epochs from the primary: the log that this replica missed if the primary still
 * has it, else a snapshot first.
 */
final class CatchUpCopier {
  private final MemberLinks links;
  private final Member primary;
  private final ReplicaStorage storage;
  private final ReplicaJournal journal;
  private final EventLog events;
  private final List<byte[]> epochSoFar = new ArrayList<>();
  private boolean fetching;
  private boolean following;
  private int breaks;
  private boolean stranded;
  private boolean close;
  private boolean ended;

  CatchUpCopier(MemberLinks links, ReplicaStorage storage, EventLog events) {
    this.links = links;
    this.storage = storage;
    this.events = events;
    journal = storage.journal();
    primary = links.membership().primary(links.self().partition());
  }

  /** Asks the primary, unless it has already or the volume is busy. */
  void fetch() {
    if (fetching || ended) {
      return;
    }
    if (!isCurrent() && mustKeepItsData()) {
      strand();
      return;
    }
    storage.checkpoints().cancelWaiting();
    if (!storage.checkpoints().isRunning() && storage.capacity().hasRoomForCheckpoint()) {
      fetching = true;
      epochSoFar.clear();
      links.send(
          primary,
          new DataMessage.Fetch(
              isCurrent() ? journal.replica().computed().epoch() : DataMessage.Fetch.SNAPSHOT));
    }
  }

  /**
   * Whether what the replica has is a prefix of the cluster's history, and on its volume. The epoch
   * manager denies that by admitting it under a new volume id.
   */
  boolean isCurrent() {
    return journal.isIntact()
        && journal.identity().volumeId() == links.self().identity()
        && journal.identity().lineage() == links.membership().lineage();
  }

  void receive(DataMessage.Copy copy) {
    if (ended) {
      return;
    }
    if (copy.stage() == DataMessage.Stage.SNAPSHOT && mustKeepItsData()) {
      strand();
      return;
    }
    switch (copy.stage()) {
      case SNAPSHOT -> {
        more().run();
        load(copy.records());
      }
      case SNAPSHOT_END -> {
        load(copy.records());
        Member self = links.self();
        storage
            .checkpoints()
            .rewrite(
                new StoredRecord.Identity(
                    self.identity(), self.partition(), links.membership().lineage()),
                more());
      }
      case LOG, LOG_END -> {
        following = true;
        follow(copy.records());
        close |= copy.stage() == DataMessage.Stage.LOG_END;
        if (copy.records().isEmpty()) {
          more().run();
        } else {
          journal.sync(more());
        }
      }
      case BROKEN -> {
        fetching = false;
        following = false;
        breaks++;
      }
    }
  }

  /**
   * A disputed replica may be the one that is right, so it follows the log but takes no snapshot.
   */
  private boolean mustKeepItsData() {
    return links.membership().isDisputed(links.self());
  }

  private void strand() {
    events.warn(
        "is disputed and cannot follow the log of "
            + primary.name()
            + ", so it keeps the data that it has");
    stranded = true;
    finish();
  }

  /** Whether only a snapshot, which it must not take, could bring it up to date. */
  boolean isStranded() {
    return stranded;
  }

  private void load(List<byte[]> records) {
    for (byte[] encoded : records) {
      Message record = MessageCodec.decode(encoded);
      if (record instanceof Cap base) {
        events.info("copying a snapshot of epoch " + base.epoch() + " from " + primary.name());
        journal.beginSnapshot(base);
      } else {
        journal.replica().load((StoredRecord.Keys) record);
      }
    }
  }

  /** Logs only whole epochs, so that a learner never has an open one. */
  private void follow(List<byte[]> records) {
    for (byte[] encoded : records) {
      Message message = MessageCodec.decode(encoded);
      if (ReplicaJournal.isInput(message)) {
        journal.appendInput(message, encoded);
        continue;
      }
      epochSoFar.add(encoded);
      if (message instanceof Cap cap) {
        epochSoFar.forEach(record -> journal.append(MessageCodec.decode(record), record));
        epochSoFar.clear();
        journal.append(new StoredRecord.Commit(cap.epoch(), cap.known().horizon()));
      }
    }
  }

  /** Asks for the next slice, unless the feed has ended or broken by then. */
  private Runnable more() {
    int breaksBefore = breaks;
    return () -> {
      if (!ended && breaks == breaksBefore) {
        links.send(primary, new DataMessage.More(true));
      }
    };
  }

  /** Whether the primary has had to let go of its files. */
  boolean wasInterrupted() {
    return breaks > 0;
  }

  /** Whether it has reached the end of the primary's log. */
  boolean isClose() {
    return close;
  }

  /**
   * Whether it is past the snapshot, so that an ordinary checkpoint cannot get in the way of one.
   */
  boolean isFollowing() {
    return following;
  }

  /** Tells the primary that it has enough. */
  void finish() {
    links.send(primary, new DataMessage.More(false));
    end();
  }

  void end() {
    ended = true;
  }
}
