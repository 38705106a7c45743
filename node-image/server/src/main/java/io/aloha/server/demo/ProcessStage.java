package io.aloha.server.demo;

import io.aloha.engine.host.Events;
import io.aloha.engine.host.HaltException;
import io.aloha.server.client.ClusterStatus;
import io.aloha.server.client.Endpoint;
import io.aloha.server.client.Problems;
import io.aloha.server.local.LocalCluster;
import io.aloha.server.local.Ports;
import io.aloha.server.local.Resource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A process for each node, as {@code aloha local} runs them, in a temporary folder. */
final class ProcessStage implements Stage {
  private final Events events;
  private final Resource resource = Resource.named(CLUSTER);
  private final Ports ports = new Ports();
  private final LocalCluster.Site site;
  private @Nullable LocalCluster cluster;
  private boolean removed;

  ProcessStage(Events events) {
    this.events = events;
    try {
      Path folder = Files.createTempDirectory("aloha-demo-");
      site = new LocalCluster.Site(folder, ports.anyRun(resource.spec().frontends.replicas), false);
    } catch (IOException e) {
      throw Problems.of("cannot make a temporary folder", e);
    }
  }

  @Override
  public synchronized List<Endpoint> start() {
    if (removed) {
      throw new HaltException("the demo was interrupted");
    }
    LocalCluster started = LocalCluster.open(resource, site, new Aside(events));
    cluster = started;
    Waiting.inBackground(
        () -> {
          while (tend(started)) {
            LockSupport.parkNanos(LocalCluster.PERIOD.toNanos());
          }
        });
    return started.frontEnds();
  }

  @Override
  public void kill(ClusterStatus.Node node) {
    ProcessHandle process = process(node);
    events.info("kill -9 %d (%s)".formatted(process.pid(), node.name()));
    process.destroyForcibly();
  }

  @Override
  public synchronized void killAll(List<ClusterStatus.Node> nodes) {
    List<ProcessHandle> processes = nodes.stream().map(ProcessStage::process).toList();
    events.info("kill -9 of all %d processes".formatted(processes.size()));
    processes.forEach(ProcessHandle::destroyForcibly);
    stop();
  }

  @Override
  public List<Endpoint> restart() {
    return start();
  }

  @Override
  public synchronized void remove(boolean failed) {
    removed = true;
    stop();
    ports.close();
    if (failed) {
      events.warn("The nodes' logs and data are kept in " + site.data());
      return;
    }
    try (Stream<Path> files = Files.walk(site.data())) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw Problems.of("cannot delete " + site.data(), e);
    }
    events.info("Stopped the cluster and deleted its folder");
  }

  private synchronized boolean tend(LocalCluster started) {
    if (!started.equals(cluster)) {
      return false;
    }
    try {
      started.tend();
    } catch (HaltException problem) {
      events.warn(String.valueOf(problem.getMessage()));
    }
    return true;
  }

  private void stop() {
    if (cluster != null) {
      cluster.close();
      cluster = null;
    }
  }

  /** Looks only among this process's children, so that no other can be hit. */
  private static ProcessHandle process(ClusterStatus.Node node) {
    Optional<Long> pid = Optional.ofNullable(node.pid());
    return ProcessHandle.current()
        .children()
        .filter(child -> pid.equals(Optional.of(child.pid())))
        .findFirst()
        .orElseThrow(() -> new HaltException(node.name() + " has died by itself"));
  }

  /** Sets the cluster's own lines off from the demo's. */
  private record Aside(Events events) implements Events {
    @Override
    public void info(String line) {
      events.info("| " + line);
    }

    @Override
    public void warn(String line) {
      info(line);
    }
  }
}
