package io.aloha.engine.backend;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.engine.link.MemberLinks;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.EpochMessage;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.Part;
import io.aloha.engine.message.StoredRecord;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Takes parts, caps, commits and inputs straight from their senders, and acknowledges them once a
 * turn.
 */
final class RecordInstaller {
  /** With more committed epochs than this waiting for inputs, it holds up further commits. */
  private static final int MAX_BACKLOG_EPOCHS = 16;

  private final MemberLinks links;
  private final Member manager;
  private final ReplicaStorage storage;
  private final List<Member> frontEnds;
  private final Map<Member, Long> installed = new LinkedHashMap<>();
  private long capped;
  private long reportedNeeds = Long.MAX_VALUE;
  private boolean quiet;
  private boolean toldFull;
  private boolean ended;

  RecordInstaller(MemberLinks links, ReplicaStorage storage) {
    this.links = links;
    this.storage = storage;
    manager = links.membership().manager();
    frontEnds = links.membership().all(Component.FRONTEND);
  }

  static boolean takes(Message message) {
    return message instanceof Part
        || message instanceof Cap
        || message instanceof StoredRecord.Commit
        || ReplicaJournal.isInput(message);
  }

  /** A commit is not logged, since the next cap repeats it. */
  void install(Message record, byte[] encoded) {
    if (record instanceof StoredRecord.Commit) {
      storage.journal().replica().apply(record);
    } else if (ReplicaJournal.isInput(record)) {
      storage.journal().appendInput(record, encoded);
    } else {
      storage.journal().append(record, encoded);
    }
  }

  void received(Member sender, Message record) {
    if (record instanceof Part part) {
      installed.put(sender, part.batch());
    } else if (record instanceof Cap cap) {
      capped = cap.epoch();
    }
  }

  void acknowledge() {
    if (toldFull == storage.capacity().shortage().isEmpty()) {
      toldFull = !toldFull;
      links.send(frontEnds, new DataMessage.Pressure(toldFull));
    }
    installed.forEach((frontEnd, batch) -> links.send(frontEnd, new DataMessage.Installed(batch)));
    installed.clear();
    Replica replica = storage.journal().replica();
    if (capped > 0 && replica.executor().backlog() <= MAX_BACKLOG_EPOCHS) {
      // The report waits for the sync, so a commit finds the cap and its parts on this disk, and
      // the
      // horizon never passes an epoch whose inputs a power cut could take.
      reportedNeeds = replica.computed().epoch();
      quiet = false;
      EpochMessage.Capped report = new EpochMessage.Capped(capped, reportedNeeds);
      capped = 0;
      whenDurable(() -> links.send(manager, report));
    }
  }

  /** Lets the horizon catch up when no epoch carries the news. */
  void tick() {
    long computed = storage.journal().replica().computed().epoch();
    if (quiet && computed > reportedNeeds) {
      reportedNeeds = computed;
      whenDurable(() -> links.send(manager, new EpochMessage.Needs(computed)));
    }
    quiet = true;
  }

  /** Runs once all that was installed is on disk, unless the version has ended by then. */
  void whenDurable(Runnable action) {
    storage
        .journal()
        .sync(
            () -> {
              if (!ended) {
                action.run();
              }
            });
  }

  void end() {
    ended = true;
  }
}
