package io.aloha.chaos.kubernetes;

import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.Watcher;
import io.fabric8.kubernetes.client.WatcherException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Notes the order in which pods are deleted, and any deleted while another is not yet back. */
final class PodRestartRecorder implements Watcher<Pod> {
  private final Set<String> deletedUids = new HashSet<>();
  private final Set<String> down = new HashSet<>();
  private final List<String> order = new ArrayList<>();
  private final List<String> overlaps = new ArrayList<>();

  @Override
  public synchronized void eventReceived(Action action, Pod pod) {
    String name = pod.getMetadata().getName();
    if (pod.isMarkedForDeletion() && deletedUids.add(pod.getMetadata().getUid())) {
      order.add(name);
      down.add(name);
      if (down.size() > 1) {
        overlaps.add(down.toString());
      }
    } else if (PodActions.isReady(pod)) {
      down.remove(name);
    }
  }

  @Override
  public synchronized void onClose(WatcherException cause) {
    overlaps.add("unknown, as the watch broke: " + cause);
  }

  synchronized List<String> order() {
    return List.copyOf(order);
  }

  synchronized List<String> overlaps() {
    return List.copyOf(overlaps);
  }
}
