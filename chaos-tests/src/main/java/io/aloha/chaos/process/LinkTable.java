package io.aloha.chaos.process;

import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/**
 * Which node can send to which. What meets a cut link is neither refused nor answered: it waits,
 * and arrives late when the link heals, as TCP would deliver it.
 */
final class LinkTable {
  private record Link(String from, String to) {}

  private final Set<Link> cut = new HashSet<>();
  private long heldBytes;

  synchronized void cut(Collection<ChaosNode> senders, Collection<ChaosNode> receivers) {
    senders.forEach(from -> receivers.forEach(to -> cut.add(new Link(from.name(), to.name()))));
  }

  /** Returns how many bytes were seen waiting. */
  synchronized long heal() {
    cut.clear();
    notifyAll();
    long held = heldBytes;
    heldBytes = 0;
    return held;
  }

  /** Returns when those bytes may go on. */
  synchronized void pass(String from, String to, int bytes) throws InterruptedException {
    Link link = new Link(from, to);
    if (cut.contains(link)) {
      heldBytes += bytes;
    }
    while (cut.contains(link)) {
      wait();
    }
  }
}
