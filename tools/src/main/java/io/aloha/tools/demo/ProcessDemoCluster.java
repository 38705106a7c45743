package io.aloha.tools.demo;

import io.aloha.cluster.HaltException;
import io.aloha.engine.host.EventLog;
import io.aloha.server.thread.DaemonThreads;
import io.aloha.tools.backup.BackupTaker;
import io.aloha.tools.backup.ProgressListener;
import io.aloha.tools.backup.RestoreSource;
import io.aloha.tools.backup.Restorer;
import io.aloha.tools.backup.RetryPolicy;
import io.aloha.tools.backup.stored.BackupLocation;
import io.aloha.tools.backup.stored.BackupManifest;
import io.aloha.tools.client.FailureMessages;
import io.aloha.tools.client.FrontEndEndpoint;
import io.aloha.tools.client.StatusReply;
import io.aloha.tools.local.LocalCluster;
import io.aloha.tools.local.LocalResource;
import io.aloha.tools.local.ReservedPorts;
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
final class ProcessDemoCluster implements DemoCluster {
  private final EventLog events;
  private final ReservedPorts ports = new ReservedPorts();
  private final Path folder;
  private final int port;
  private final BackupLocation backups;
  private final RetryPolicy retries;
  private @Nullable LocalCluster cluster;
  private boolean removed;

  ProcessDemoCluster(EventLog events) {
    this.events = events;
    try {
      folder = Files.createTempDirectory("aloha-demo-");
    } catch (IOException e) {
      throw FailureMessages.of("cannot make a temporary folder", e);
    }
    port = ports.anyRun(LocalResource.named(CLUSTER).spec().frontends.replicas);
    backups = BackupLocation.folder(folder.resolve("backup"));
    retries =
        new RetryPolicy(DemoWait.LIMIT, ProgressListener.ofNotes(new IndentedEvents(events)::info));
  }

  @Override
  public List<FrontEndEndpoint> start() {
    return start(LocalResource.named(CLUSTER), false);
  }

  private synchronized List<FrontEndEndpoint> start(LocalResource resource, boolean restore) {
    if (removed) {
      throw new HaltException("the demo was interrupted");
    }
    LocalCluster.Site site = new LocalCluster.Site(data(), port, false, List.of(), restore);
    LocalCluster started = LocalCluster.open(resource, site, new IndentedEvents(events));
    cluster = started;
    DaemonThreads.start(
        "demo-supervisor",
        () -> {
          while (supervise(started)) {
            LockSupport.parkNanos(LocalCluster.PERIOD.toNanos());
          }
        });
    return started.frontEnds();
  }

  @Override
  public void kill(StatusReply.Node node) {
    ProcessHandle process = process(node);
    events.info("kill -9 %d (%s)".formatted(process.pid(), node.name()));
    process.destroyForcibly();
  }

  @Override
  public synchronized void killAll(List<StatusReply.Node> nodes) {
    List<ProcessHandle> processes = nodes.stream().map(ProcessDemoCluster::process).toList();
    events.info("kill -9 of all %d processes".formatted(processes.size()));
    processes.forEach(ProcessHandle::destroyForcibly);
    stop();
  }

  @Override
  public List<FrontEndEndpoint> restart() {
    return start();
  }

  @Override
  public void backUp() {
    events.info("aloha backup --port %d --to %s".formatted(port, backups.describe("")));
    BackupManifest backup =
        new BackupTaker(FrontEndEndpoint.local(port), backups, retries)
            .take(BackupTaker.freshName(), false);
    events.info("The backup has %d keys, as of %s".formatted(backup.keys(), backup.time()));
  }

  @Override
  public List<FrontEndEndpoint> restore() {
    synchronized (this) {
      stop();
      delete(data());
    }
    events.info("Deleted the cluster's folder");
    events.info("aloha local --restore " + backups.describe(""));
    LocalResource resource = LocalResource.named(CLUSTER);
    resource.spec().backends.partitions = RESTORED_PARTITIONS;
    List<FrontEndEndpoint> restored = start(resource, true);
    if (Restorer.into(restored.get(0), new RestoreSource(backups, null, null), retries).isEmpty()) {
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
      throw FailureMessages.of("cannot delete " + tree, e);
    }
  }

  private synchronized boolean supervise(LocalCluster started) {
    if (!started.equals(cluster)) {
      return false;
    }
    try {
      started.supervise();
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
  private static ProcessHandle process(StatusReply.Node node) {
    Optional<Long> pid = Optional.ofNullable(node.pid());
    return ProcessHandle.current()
        .children()
        .filter(child -> pid.equals(Optional.of(child.pid())))
        .findFirst()
        .orElseThrow(() -> new HaltException(node.name() + " has died by itself"));
  }

  /** Sets the cluster's own lines off from the demo's. */
  private record IndentedEvents(EventLog events) implements EventLog {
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
