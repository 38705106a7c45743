package io.aloha.chaos.kubernetes;

import io.aloha.chaos.tool.target.NodeUsage;
import io.aloha.cluster.HaltException;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads what each node uses from inside its container, which needs no metrics server. */
final class PodUsageSampler {
  /** Each reading starts a process in every pod, so more of them would be a load of their own. */
  private static final Duration INTERVAL = Duration.ofSeconds(15);

  private static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final String SCRIPT =
      "cat /proc/1/status; set -- /proc/1/fd/*; echo Descriptors: $#;"
          + " set -- $(du -sk /data 2>/dev/null) 0; echo Disk: $1";

  private final ClusterResource database;
  private long dueNanos = System.nanoTime();

  PodUsageSampler(ClusterResource database) {
    this.database = database;
  }

  /** Nothing if the last reading was only just taken. */
  List<NodeUsage> read() {
    if (System.nanoTime() - dueNanos < 0) {
      return List.of();
    }
    dueNanos = System.nanoTime() + INTERVAL.toNanos();
    List<NodeUsage> found = new ArrayList<>();
    try {
      for (Pod pod : database.pods()) {
        if (PodActions.isReady(pod)) {
          read(PodActions.name(pod), PATIENCE).ifPresent(found::add);
        }
      }
    } catch (KubernetesClientException outOfReach) {
      return found;
    }
    return found;
  }

  /** Otherwise a run that measured nothing would find everything level. */
  void requireReadings() {
    String pod = PodActions.name(database.pods().get(0));
    if (read(pod, Duration.ofMinutes(1)).isEmpty()) {
      throw new HaltException(
          "cannot measure "
              + pod
              + "; the run needs the right pods/exec, and a node image with sh");
    }
  }

  private Optional<NodeUsage> read(String pod, Duration patience) {
    return new PodActions(database.client())
        .exec(pod, SCRIPT, patience)
        .flatMap(text -> parse(pod, text));
  }

  private static Optional<NodeUsage> parse(String node, String text) {
    List<Long> values =
        Stream.of("RssAnon", "Threads", "Descriptors", "Disk")
            .flatMap(
                field -> Pattern.compile("(?m)^" + field + ":\\s+(\\d+)").matcher(text).results())
            .map(match -> Long.valueOf(match.group(1)))
            .toList();
    return values.size() == 4
        ? Optional.of(
            new NodeUsage(
                node, values.get(0) << 10, values.get(1), values.get(2), values.get(3) << 10))
        : Optional.empty();
  }
}
