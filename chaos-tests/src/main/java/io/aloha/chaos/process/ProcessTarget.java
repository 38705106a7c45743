package io.aloha.chaos.process;

import io.aloha.chaos.tool.target.ChaosFault;
import io.aloha.chaos.tool.target.ChaosTarget;
import io.aloha.chaos.tool.target.NodeUsage;
import io.aloha.chaos.tool.target.TargetFrontEnd;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A cluster on this machine, with a JVM for each node. It needs Linux. */
public final class ProcessTarget implements ChaosTarget {
  private final Path serverJar;
  private final InitialNodeCounts counts;
  private final boolean onLoopDevices;
  private final List<ChaosFault> faults;
  private volatile @Nullable MachineResources machine;
  private volatile @Nullable ProcessCluster cluster;
  private boolean closed;

  /** Mounts loop devices only if it can, and one of the faults that are going to run needs them. */
  public ProcessTarget(Path serverJar, InitialNodeCounts counts, Collection<String> chosenFaults) {
    this.serverJar = serverJar.toAbsolutePath();
    this.counts = counts;
    Optional<String> obstacle = LoopDevice.obstacle();
    onLoopDevices =
        obstacle.isEmpty() && chosenFaults.stream().anyMatch(ProcessTarget::needsLoopDevices);
    faults = ProcessFaultCatalog.faults(this::cluster, obstacle);
  }

  @Override
  public String description() {
    return "a cluster of processes%s (%s)"
        .formatted(onLoopDevices ? " on loop devices" : "", counts);
  }

  @Override
  public List<ChaosFault> faults() {
    return faults;
  }

  @Override
  public synchronized void start() throws IOException {
    if (closed) {
      throw new IllegalStateException("the cluster has been removed");
    }
    if (!Files.exists(Path.of("/proc/self/status"))) {
      throw new IOException("process faults need Linux; on this system, try --kubernetes");
    }
    MachineResources taken = new MachineResources(serverJar, onLoopDevices);
    machine = taken;
    cluster = new ProcessCluster(taken, counts);
  }

  @Override
  public List<TargetFrontEnd> frontEnds() {
    return cluster().machine().frontEnds();
  }

  @Override
  public void awaitWhole() {
    try {
      cluster().awaitWhole();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public List<NodeUsage> sample() {
    return cluster().nodes().stream().flatMap(node -> node.usage().stream()).toList();
  }

  @Override
  public void collectLogs(Path folder) throws IOException {
    MachineResources taken = machine;
    if (taken != null) {
      try (Stream<Path> logs = Files.list(taken.logs())) {
        for (Path log : logs.toList()) {
          Files.copy(log, folder.resolve(log.getFileName()), StandardCopyOption.REPLACE_EXISTING);
        }
      }
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    MachineResources taken = machine;
    if (taken != null) {
      try {
        taken.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  ProcessCluster cluster() {
    return Objects.requireNonNull(cluster, "the cluster has not been started");
  }

  private static boolean needsLoopDevices(String fault) {
    return Stream.of(BackEndFault.values())
        .anyMatch(kind -> kind.needsLoopDevices() && fault.startsWith(kind.label));
  }
}
