package io.aloha.tools.local;

import io.aloha.cluster.HaltException;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Topology;
import io.aloha.crds.SpecValidation;
import io.aloha.engine.host.EventLog;
import io.aloha.server.node.ClientAccess;
import io.aloha.server.node.NodeOptions;
import io.aloha.server.node.ProcedureJars;
import io.aloha.tools.client.FrontEndEndpoint;
import io.aloha.tools.client.StatusReply;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A resource running on this machine. Any thread may use it. */
public final class LocalCluster implements AutoCloseable {
  /** How often {@link #supervise} should be called. */
  public static final Duration PERIOD = Duration.ofMillis(100);

  private final Site site;
  private final DataFolder folder;
  private final NodePlacement placement;
  private final DataFolderIdentity identity;
  private final NodeRunner nodes;
  private final EventLog events;

  /** The wanted nodes, and those that wait for the membership to drop them. */
  private final Map<String, NodeLaunch> running = new LinkedHashMap<>();

  private LocalResource resource;
  private Topology topology;
  private int heldPartitions;
  private long readyVersion;
  private boolean closed;

  /**
   * Where and how a cluster runs.
   *
   * @param port the first front end's; the others follow it
   * @param inProcess whether the nodes share this process
   * @param procedures jars and folders of jars, which a front end reads each time it starts
   * @param restore whether a new cluster is to await a restore before it serves
   * @param peerTls a folder for mutual TLS between the nodes
   * @param metrics whether each node serves its metrics, which slows its start a little
   * @param level replaces the resource's, unless it is {@link Levels#UNSET}
   */
  public record Site(
      Path data,
      int port,
      boolean inProcess,
      List<Path> procedures,
      boolean restore,
      ClientAccess access,
      @Nullable Path peerTls,
      boolean metrics,
      int level) {
    public Site {
      procedures = procedures.stream().map(Path::toAbsolutePath).toList();
      peerTls = peerTls == null ? null : peerTls.toAbsolutePath();
    }

    /** On loopback, in plain text and without passwords. */
    public Site(Path data, int port, boolean inProcess, List<Path> procedures, boolean restore) {
      this(
          data, port, inProcess, procedures, restore, ClientAccess.OPEN, null, false, Levels.UNSET);
    }

    /** With only the built-in procedures. */
    public Site(Path data, int port, boolean inProcess) {
      this(data, port, inProcess, List.of(), false);
    }

    public Site guardedBy(ClientAccess clients, @Nullable Path peers) {
      return new Site(data, port, inProcess, procedures, restore, clients, peers, metrics, level);
    }

    public Site withMetrics(boolean served) {
      return new Site(data, port, inProcess, procedures, restore, access, peerTls, served, level);
    }

    public Site withLevel(int wanted) {
      return new Site(data, port, inProcess, procedures, restore, access, peerTls, metrics, wanted);
    }

    /**
     * No image can be mounted here, and a cluster without its procedures would fail its callers.
     */
    void requireProceduresOf(LocalResource resource) {
      if (resource.spec().procedures != null && procedures.isEmpty()) {
        throw new HaltException(
            "spec.procedures names an image, which only Kubernetes can mount; start with --procedures PATH, giving the jars that the image holds");
      }
    }
  }

  /**
   * Takes the folder and the ports. The nodes run from the first {@link #supervise} at the latest.
   */
  public static LocalCluster open(LocalResource resource, Site site, EventLog events) {
    site.requireProceduresOf(resource);
    ProcedureJars.load(site.procedures());
    ClientPorts clientPorts = new ClientPorts(site.access(), site.peerTls(), events);
    DataFolder folder = new DataFolder(site.data());
    NodePlacement placement = new NodePlacement(folder, site, clientPorts);
    try {
      IntStream.range(0, resource.spec().frontends.replicas).forEach(placement::claimClientPort);
      return new LocalCluster(resource, site, folder, placement, events);
    } catch (RuntimeException e) {
      placement.close();
      folder.close();
      throw e;
    }
  }

  private LocalCluster(
      LocalResource resource,
      Site site,
      DataFolder folder,
      NodePlacement placement,
      EventLog events) {
    this.resource = resource;
    this.site = site;
    this.folder = folder;
    this.placement = placement;
    this.events = events;
    identity = DataFolderIdentity.claim(folder, resource);
    heldPartitions = folder.heldPartitions();
    topology = placement.topology(resource, heldPartitions);
    List<NodeLaunch> leftovers =
        folder.membership().map(Membership::inSync).orElse(List.of()).stream()
            .filter(member -> !topology.wants(member.name()))
            .map(member -> placement.leftover(resource, identity.token(), member))
            .toList();
    nodes =
        site.inProcess()
            ? new InProcessRunner(
                folder, new NodeOutput(folder.logs().resolve("nodes.log"), events))
            : new ProcessPerNodeRunner(folder, events);
    events.info(
        "Starting %s (%s) in %s".formatted(resource.name(), resource.shape(), folder.root()));
    if (site.metrics()) {
      events.info("Prometheus finds the nodes in " + ScrapeTargets.fileIn(folder));
    }
    folder.write(topology);
    warnIfLevelCannotBeHad(topology.level());
    run(leftovers);
    run(placement.launches(resource, heldPartitions, identity.token()));
  }

  /** Moves toward an edited resource, or throws and changes nothing. */
  public synchronized void apply(LocalResource edited) {
    if (closed) {
      return;
    }
    identity.check(folder, edited);
    site.requireProceduresOf(edited);
    List<String> problems = SpecValidation.problems(resource.cluster(), edited.cluster());
    if (!problems.isEmpty()) {
      throw new HaltException(String.join("; ", problems));
    }
    IntStream.range(0, edited.spec().frontends.replicas)
        .filter(index -> !runsFrontEndOn(placement.frontEnd(index).port()))
        .forEach(placement::claimClientPort);
    if (follow(edited)) {
      events.info("Following the edit: " + edited.shape());
    }
  }

  /** Writes the topology and starts its nodes, and says whether it has changed. */
  private boolean follow(LocalResource next) {
    Topology wanted = placement.topology(next, heldPartitions);
    List<NodeLaunch> launches = placement.launches(next, heldPartitions, identity.token());
    boolean changed = !wanted.equals(topology);
    if (changed) {
      folder.write(wanted);
    }
    if (wanted.level() != topology.level()) {
      warnIfLevelCannotBeHad(wanted.level());
    }
    if (launches.stream()
        .anyMatch(launch -> !launch.equals(running.getOrDefault(launch.name(), launch)))) {
      events.info("The new memory limits and JVM options apply to each node from its next start");
    }
    resource = next;
    topology = wanted;
    run(launches);
    return changed;
  }

  /** Restarts dead nodes, stops removed ones, and says when the cluster has become ready. */
  public synchronized void supervise() {
    if (closed) {
      return;
    }
    for (String dead : nodes.supervise()) {
      if (readyVersion == 0) {
        failIfPortWasLost(dead);
      }
    }
    folder
        .membership()
        .ifPresent(
            membership -> {
              if (membership.partitions() != heldPartitions) {
                heldPartitions = membership.partitions();
                follow(resource);
              }
              stopDropped(membership);
              announce(membership);
            });
  }

  public synchronized List<FrontEndEndpoint> frontEnds() {
    return IntStream.range(0, resource.spec().frontends.replicas)
        .mapToObj(placement::frontEnd)
        .toList();
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      try (folder;
          placement) {
        nodes.close();
      }
    }
  }

  private void run(List<NodeLaunch> launches) {
    launches.forEach(launch -> running.put(launch.name(), launch));
    listTargets();
    nodes.run(launches);
  }

  private void warnIfLevelCannotBeHad(int wanted) {
    int inForce = folder.membership().map(Membership::level).orElse(Levels.FIRST);
    if (wanted != Levels.UNSET && wanted < inForce) {
      events.warn(
          "Level %d was asked for, but the cluster stays at level %d, since a level never falls"
              .formatted(wanted, inForce));
    } else if (wanted != Levels.LATEST && wanted > Levels.NEWEST) {
      events.warn(
          "Level %d was asked for, but this release knows only the levels up to %d"
              .formatted(wanted, Levels.NEWEST));
    }
  }

  private void listTargets() {
    if (site.metrics()) {
      ScrapeTargets.write(folder, resource.name(), running.values());
    }
  }

  private boolean runsFrontEndOn(int port) {
    return running.values().stream()
        .anyMatch(
            launch ->
                launch.options().roleOptions() instanceof NodeOptions.FrontEndOptions roleOptions
                    && roleOptions.clientPort() == port);
  }

  /** Two launchers that start at once on one port both find it free; one of them loses here. */
  private void failIfPortWasLost(String name) {
    for (int index = 0; index < resource.spec().frontends.replicas; index++) {
      if (name.endsWith("-fe-" + index)) {
        placement.claimClientPort(index);
      }
    }
  }

  private void stopDropped(Membership membership) {
    for (String name : List.copyOf(running.keySet())) {
      if (!topology.wants(name) && membership.member(name).isEmpty()) {
        nodes.stop(name);
        running.remove(name);
        listTargets();
        events.info("Stopped " + name + ", which has left the membership");
      }
    }
  }

  private void announce(Membership membership) {
    if (membership.version() == readyVersion
        || !membership.matches(topology)
        || !membership.members().stream().allMatch(this::runsHere)) {
      return;
    }
    List<FrontEndEndpoint> frontEnds = frontEnds();
    if (frontEnds.stream().allMatch(frontEnd -> serves(frontEnd.probe(), membership))) {
      readyVersion = membership.version();
      events.info(
          "%s is ready at %s (membership version %d)"
              .formatted(
                  resource.name(),
                  frontEnds.stream()
                      .map(FrontEndEndpoint::toString)
                      .collect(Collectors.joining(", ")),
                  readyVersion));
    }
  }

  /** A membership left by an earlier run names other ports. */
  private boolean runsHere(Member member) {
    NodeLaunch launch = running.get(member.name());
    return launch != null && launch.options().address().equals(member.address());
  }

  private static boolean serves(Optional<StatusReply> answer, Membership membership) {
    return answer
        .filter(status -> status.ready() && status.version() == membership.version())
        .flatMap(status -> status.node(membership.manager().name()))
        .filter(manager -> manager.address().equals(membership.manager().address()))
        .isPresent();
  }
}
