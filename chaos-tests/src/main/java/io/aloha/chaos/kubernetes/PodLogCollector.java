package io.aloha.chaos.kubernetes;

import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Copies each container's log as it is written, since a deleted pod takes its log along. */
final class PodLogCollector implements AutoCloseable {
  private final KubernetesClient client;
  private final Path folder;
  private final Map<String, InputStream> copies = new ConcurrentHashMap<>();
  private boolean closed;

  PodLogCollector(KubernetesClient client) throws IOException {
    this.client = client;
    folder = Files.createTempDirectory("aloha-logs");
  }

  /** A copy that broke off, as when the API server stopped, starts over. */
  synchronized void follow(List<Pod> pods) throws IOException {
    if (closed) {
      return;
    }
    for (Pod pod : pods) {
      Optional<ContainerStatus> container = PodActions.running(pod);
      if (container.isPresent()) {
        String started = container.get().getState().getRunning().getStartedAt();
        String file = PodActions.name(pod) + "." + started.replace(":", "") + ".log";
        if (!copies.containsKey(file)
            && !(pod.isMarkedForDeletion() && Files.exists(folder.resolve(file)))) {
          copy(PodActions.name(pod), file);
        }
      }
    }
  }

  synchronized void saveTo(Path target) throws IOException {
    for (Path file : files()) {
      Files.copy(file, target.resolve(file.getFileName()), StandardCopyOption.REPLACE_EXISTING);
    }
  }

  @Override
  public synchronized void close() throws IOException {
    if (!closed) {
      closed = true;
      for (InputStream copy : copies.values()) {
        copy.close();
      }
      for (Path file : files()) {
        Files.delete(file);
      }
      Files.delete(folder);
    }
  }

  /** The status may be of a container that has just died, so an earlier copy is added to. */
  private void copy(String pod, String name) throws IOException {
    InputStream log;
    try {
      log = client.pods().withName(pod).withReadyWaitTimeout(0).watchLog().getOutput();
    } catch (KubernetesClientException notYet) {
      return;
    }
    OutputStream file =
        Files.newOutputStream(
            folder.resolve(name), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    copies.put(name, log);
    Thread copier =
        new Thread(
            () -> {
              try (log;
                  file) {
                log.transferTo(file);
              } catch (IOException brokeOff) {
                // If the container still runs, the next round notices.
              } finally {
                copies.remove(name);
              }
            },
            "log of " + pod);
    copier.setDaemon(true);
    copier.start();
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }
}
