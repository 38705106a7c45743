package io.aloha.chaos.process;

import io.aloha.chaos.tool.target.TargetFrontEnd;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Topology.Place;
import io.aloha.tools.client.FrontEndEndpoint;
import io.aloha.tools.local.ReservedPorts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** All that a cluster takes of this machine: a temporary folder, ports, processes and mounts. */
final class MachineResources implements AutoCloseable {
  /** The tests pass a class data archive of the server's jar, with which the nodes start sooner. */
  private static final @Nullable String CLASS_ARCHIVE = System.getProperty("aloha.classArchive");

  private final Path serverJar;
  private final boolean onLoopDevices;
  private final String token = UUID.randomUUID().toString();
  private final Path folder = Files.createTempDirectory("aloha-chaos-").toRealPath();
  private final Path logs = Files.createDirectory(folder.resolve("logs"));
  private final ReservedPorts ports = new ReservedPorts();
  private final SignalSender signals = new SignalSender();
  private final LinkTable links = new LinkTable();
  private final List<PeerRelay> relays = new ArrayList<>();
  private final List<TargetFrontEnd> frontEnds = new CopyOnWriteArrayList<>();
  private final Map<String, ChaosNode> nodes = new HashMap<>();
  private final Map<Path, LoopDevice> devices = new HashMap<>();
  private boolean closed;

  MachineResources(Path serverJar, boolean onLoopDevices) throws IOException {
    this.serverJar = serverJar;
    this.onLoopDevices = onLoopDevices;
  }

  LinkTable links() {
    return links;
  }

  List<TargetFrontEnd> frontEnds() {
    return List.copyOf(frontEnds);
  }

  Path logs() {
    return logs;
  }

  /** Where the epoch managers keep the topology and the membership. */
  Path documents() throws IOException {
    return disk("documents");
  }

  synchronized LoopDevice device(ChaosNode node) {
    return Objects.requireNonNull(devices.get(node.volume().folder()), "it is on no loop device");
  }

  /** Returns the bytes that were lost. */
  synchronized long cutPower() throws IOException {
    checkOpen();
    long lostBytes = 0;
    for (LoopDevice device : devices.values()) {
      lostBytes += device.cutPower();
    }
    return lostBytes;
  }

  /** The node of that name, which keeps its ports and its folder. It is not started. */
  synchronized ChaosNode node(String name, Component component, int partition) throws IOException {
    checkOpen();
    ChaosNode node = nodes.get(name);
    if (node == null) {
      int peerPort = ports.anyRun(1);
      relays.add(new PeerRelay(name, peerPort, links));
      Place place = new Place(name, component, partition, List.of(PeerRelay.HOST + ":" + peerPort));
      DamageableVolume volume = new DamageableVolume(folder.resolve(name));
      node =
          new ChaosNode(
              place, command(place, peerPort), logs.resolve(name + ".log"), volume, signals);
      nodes.put(name, node);
    }
    return node;
  }

  @Override
  public synchronized void close() throws IOException {
    if (closed) {
      return;
    }
    closed = true;
    nodes.values().forEach(ChaosNode::retire);
    signals.close();
    for (LoopDevice device : devices.values()) {
      device.remove();
    }
    links.heal();
    for (PeerRelay relay : relays) {
      relay.close();
    }
    ports.close();
    new DamageableVolume(folder).wipe();
    Files.delete(folder);
  }

  /** The heaps are small, and the JVMs use only their quick compiler, as they start so often. */
  private List<String> command(Place place, int peerPort) throws IOException {
    boolean backEnd = place.component() == Component.BACKEND;
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                backEnd ? "-XX:+UseG1GC" : "-XX:+UseSerialGC",
                "-Xms64m",
                backEnd ? "-Xmx192m" : "-Xmx128m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:-UsePerfData",
                "-XX:ErrorFile=" + logs.resolve(place.name() + "-crash-%p.log"),
                "-Djava.io.tmpdir=" + folder,
                "-jar",
                serverJar.toString(),
                "node",
                "--exit-with-stdin",
                "--cluster=" + token,
                "--name=" + place.name(),
                "--component=" + place.component().label(),
                "--bind=" + FrontEndEndpoint.LOOPBACK,
                "--advertise=" + PeerRelay.HOST,
                "--peer-port=" + peerPort,
                "--health-port=0"));
    if (CLASS_ARCHIVE != null) {
      command.add(1, "-XX:SharedArchiveFile=" + CLASS_ARCHIVE);
    }
    command.addAll(
        switch (place.component()) {
          case BACKEND ->
              List.of("--partition=" + place.partition(), "--data=" + disk(place.name()));
          case EPOCH_MANAGER -> List.of("--documents=" + documents());
          case FRONTEND -> List.of("--client-port=" + clientPort(place.name()));
        });
    return command;
  }

  private int clientPort(String name) {
    int port = ports.anyRun(1);
    frontEnds.add(new TargetFrontEnd(name, FrontEndEndpoint.LOOPBACK, port, null));
    return port;
  }

  private synchronized Path disk(String name) throws IOException {
    checkOpen();
    Path disk = Files.createDirectories(folder.resolve(name));
    if (onLoopDevices && !devices.containsKey(disk)) {
      LoopDevice device = new LoopDevice(disk);
      devices.put(disk, device);
      device.create();
    }
    return disk;
  }

  private void checkOpen() {
    if (closed) {
      throw new IllegalStateException("the cluster has been removed");
    }
  }
}
