package io.aloha.engine.backend;

import io.aloha.engine.link.MemberLinks;
import io.aloha.engine.message.EpochMessage;
import java.util.ArrayDeque;

/** Answers the epoch manager's requests for digests, each once its epoch is computed. */
final class DigestReporter {
  private final MemberLinks links;
  private final ArrayDeque<Long> askedEpochs = new ArrayDeque<>();

  DigestReporter(MemberLinks links) {
    this.links = links;
  }

  void ask(long epoch) {
    askedEpochs.add(epoch);
  }

  /** Only a joiner can have passed and forgotten such an epoch. A later round then compares it. */
  void report(Replica replica) {
    while (!askedEpochs.isEmpty() && askedEpochs.element() <= replica.computed().epoch()) {
      long epoch = askedEpochs.remove();
      if (epoch >= replica.oldest().epoch()) {
        links.send(
            links.membership().manager(),
            new EpochMessage.Digest(epoch, replica.executor().digest(epoch)));
      }
    }
  }
}
