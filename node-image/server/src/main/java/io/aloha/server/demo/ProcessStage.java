package io.aloha.server.demo;

import io.aloha.engine.host.Events;
import io.aloha.engine.host.HaltException;
import io.aloha.server.backup.Backup;
import io.aloha.server.backup.Patience;
import io.aloha.server.backup.Progress;
import io.aloha.server.backup.Restore;
import io.aloha.server.backup.Source;
import io.aloha.server.backup.stored.Location;
import io.aloha.server.backup.stored.Manifest;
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
  private final Ports ports = new Ports();
  private final Path folder;
  private final int port;
  private final Location backups;
  private final Patience patience;
  private @Nullable LocalCluster cluster;
  private boolean removed;

  ProcessStage(Events events) {
    this.events = events;
    try {
      folder = Files.createTempDirectory("aloha-demo-");
    } catch (IOException e) {
      throw Problems.of("cannot make a temporary folder", e);
    }
    port = ports.anyRun(Resource.named(CLUSTER).spec().frontends.replicas);
    backups = Location.folder(folder.resolve("backup"));
    patience = new Patience(Waiting.LIMIT, Progress.ofNotes(new Aside(events)::info));
  }

  @Override
  public List<Endpoint> start() {
    return start(Resource.named(CLUSTER), false);
  }

  private synchronized List<Endpoint> start(Resource resource, boolean restore) {
    if (removed) {
      throw new HaltException("the demo was interrupted");
    }
    LocalCluster.Site site = new LocalCluster.Site(data(), port, false, List.of(), restore);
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
  public void backUp() {
    events.info("aloha backup --port %d --to %s".formatted(port, backups.describe("")));
    Manifest backup =
        new Backup(Endpoint.local(port), backups, patience).take(Backup.freshName(), false);
    events.info("The backup has %d keys, as of %s".formatted(backup.keys(), backup.time()));
  }

  @Override
  public List<Endpoint> restore() {
    synchronized (this) {
      stop();
      delete(data());
    }
    events.info("Deleted the cluster's folder");
    events.info("aloha local --restore " + backups.describe(""));
    Resource resource = Resource.named(CLUSTER);
    resource.spec().backends.partitions = RESTORED_PARTITIONS;
    List<Endpoint> restored = start(resource, true);
    if (Restore.into(restored.get(0), new Source(backups, null, null), patience).isEmpty()) {
      throw new HaltException("check failed: the new cluster awaited no restore");
    }
    return restored;
  }

  @Override
  public synchronized void remove(boolean failed) {
    removed = true;
    stop();
    ports.close();
    if (failed) {
      events.warn("The nodes' logs and data are kept in " + folder);
      return;
    }
    delete(folder);
    events.info("Stopped the cluster and deleted its folder");
  }

  private Path data() {
    return folder.resolve("data");
  }

  private static void delete(Path tree) {
    try (Stream<Path> files = Files.walk(tree)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw Problems.of("cannot delete " + tree, e);
    }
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
