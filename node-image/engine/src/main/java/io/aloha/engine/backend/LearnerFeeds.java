package io.aloha.engine.backend;

import io.aloha.cluster.membership.Member;
import io.aloha.engine.host.DamageException;
import io.aloha.engine.host.Volume;
import io.aloha.engine.link.MemberLinks;
import io.aloha.engine.message.DataMessage;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A primary's learners under one membership version. Each asks for one slice at a time, which is
 * the flow control.
 */
final class LearnerFeeds {
  private static final class Subscriber {
    final long afterEpoch;
    @Nullable LearnerFeed feed;
    boolean asking = true;

    Subscriber(long afterEpoch) {
      this.afterEpoch = afterEpoch;
    }
  }

  private final MemberLinks links;
  private final ReplicaJournal journal;
  private final Volume volume;
  private final Map<Member, Subscriber> subscribers = new LinkedHashMap<>();

  LearnerFeeds(MemberLinks links, ReplicaJournal journal, Volume volume) {
    this.links = links;
    this.journal = journal;
    this.volume = volume;
  }

  /** Starts, or starts over. */
  void fetch(Member learner, long afterEpoch) {
    stop(learner);
    subscribers.put(learner, new Subscriber(afterEpoch));
  }

  void more(Member learner) {
    Subscriber subscriber = subscribers.get(learner);
    if (subscriber != null) {
      subscriber.asking = true;
    }
  }

  void stop(Member learner) {
    Subscriber subscriber = subscribers.remove(learner);
    if (subscriber != null && subscriber.feed != null) {
      subscriber.feed.close();
    }
  }

  /** Answers those that ask. No checkpoint may be being written. */
  void serve() throws DamageException {
    for (Map.Entry<Member, Subscriber> entry : subscribers.entrySet()) {
      Subscriber subscriber = entry.getValue();
      if (subscriber.feed == null) {
        subscriber.feed = new LearnerFeed(journal, volume, subscriber.afterEpoch);
      }
      DataMessage.Copy copy = subscriber.asking ? subscriber.feed.next() : null;
      if (copy != null) {
        subscriber.asking = false;
        links.send(entry.getKey(), copy);
      }
    }
  }

  boolean isEmpty() {
    return subscribers.isEmpty();
  }

  /** Lets go of the files, and has the learners ask again. */
  void interrupt() {
    links.send(
        List.copyOf(subscribers.keySet()),
        new DataMessage.Copy(DataMessage.Stage.BROKEN, List.of()));
    close();
  }

  void close() {
    List.copyOf(subscribers.keySet()).forEach(this::stop);
  }
}
