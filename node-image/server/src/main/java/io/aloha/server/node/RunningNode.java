package io.aloha.server.node;

import io.aloha.cluster.HaltException;
import io.aloha.engine.host.NodeClock;
import io.aloha.engine.host.NodeHost;
import io.aloha.engine.host.Peer;
import io.aloha.server.health.HealthServer;
import io.aloha.server.health.RoleHealth;
import io.aloha.server.log.LogFormat;
import io.aloha.server.metrics.NodeMeters;
import io.aloha.server.network.InProcessNetwork;
import io.aloha.server.network.PeerNetwork;
import io.aloha.server.node.NodeOptions.BackEndOptions;
import io.aloha.server.node.NodeOptions.ConfigMapManagerOptions;
import io.aloha.server.node.NodeOptions.FileManagerOptions;
import io.aloha.server.node.NodeOptions.FrontEndOptions;
import io.aloha.server.resp.RespServer;
import io.aloha.server.thread.DaemonThreads;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.security.SecureRandom;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One run of a node, from its first socket to the release of its folder. */
final class RunningNode {
  private final NodeOptions options;
  private final int threads;
  private final ListenAddress listenAddress;
  private final ClientAccess access;
  private final ListenAddress clientPorts;
  private final NodeLog log;
  private final NodeMeters meters;
  private final NodeClock clock = new SystemClock();
  private final RoleHealth health = new RoleHealth(clock);
  private final EventLoops loops;
  private final RoleLoop loop;
  private final List<Runnable> atClose = new CopyOnWriteArrayList<>();
  private final CompletableFuture<Void> started = new CompletableFuture<>();
  private final CompletableFuture<String> failure = new CompletableFuture<>();
  private volatile @Nullable PeerNetwork network;
  private volatile @Nullable RespServer clients;
  private @Nullable CompletableFuture<Void> closed;

  RunningNode(NodeOptions options, int threads, Consumer<String> lines) {
    this.options = options;
    this.threads = threads;
    listenAddress = ListenAddress.on(options.bind());
    access =
        options.roleOptions() instanceof FrontEndOptions roleOptions
            ? roleOptions.access()
            : ClientAccess.OPEN;
    clientPorts = access.bind() == null ? listenAddress : ListenAddress.on(access.bind());
    log = new NodeLog(options.name(), lines);
    meters = new NodeMeters(options.name(), options.component());
    loops = EventLoops.create(options.roleOptions() instanceof FrontEndOptions ? threads - 1 : 0);
    loop = new RoleLoop(loops.role(), this::fail);
  }

  /** Opens the probes, then starts the role, and only then lets peers and clients in. */
  void start(InProcessNetwork inProcess, long memoryLimitBytes) {
    listenForProbes()
        .onFailure(this::fail)
        .onSuccess(probed -> loop.execute(() -> startRole(inProcess, memoryLimitBytes)));
  }

  /** Completes when the node listens, has failed or was closed. */
  CompletableFuture<Void> started() {
    return started;
  }

  /** Completes with one line if the node fails. */
  CompletableFuture<String> failure() {
    return failure;
  }

  NodeOptions options() {
    return options;
  }

  /** Turns unready, and lets a front end answer what it has read. */
  synchronized CompletableFuture<Void> drain() {
    health.stopping();
    RespServer server = clients;
    return server == null || closed != null
        ? CompletableFuture.completedFuture(null)
        : server.close().toCompletionStage().toCompletableFuture();
  }

  /** Hands over to the node's peers. One that has not started has nothing to hand over. */
  synchronized CompletableFuture<Void> leave() {
    return started.isDone() && closed == null
        ? loop.leave()
        : CompletableFuture.completedFuture(null);
  }

  /** Stops the role, but leaves its sockets open. */
  void halt() {
    loop.halt();
  }

  /** Closes the sockets and ends the loops, and then frees the disk or the store. */
  synchronized CompletableFuture<Void> close() {
    if (closed == null) {
      halt();
      started.complete(null);
      CompletableFuture<Void> ended = new CompletableFuture<>();
      // By way of the loop, which may be in the middle of starting the role.
      loops.role().runOnContext(turn -> closeSockets().onComplete(done -> ended.complete(null)));
      closed =
          ended.thenRunAsync(
              () -> atClose.forEach(Runnable::run), DaemonThreads.perTask("aloha-close"));
    }
    return closed;
  }

  private Future<Void> closeSockets() {
    PeerNetwork peers = network;
    if (peers != null) {
      peers.close();
    }
    return loops.vertx().close();
  }

  private Future<Void> listenForProbes() {
    if (options.healthPort() == NodeOptions.NO_HEALTH_PORT) {
      return Future.succeededFuture();
    }
    Promise<Void> listening = Promise.promise();
    loops
        .health()
        .runOnContext(
            turn ->
                listenAddress
                    .listen(
                        "health",
                        options.healthPort(),
                        address ->
                            HealthServer.listen(loops.vertx(), address, health, meters::scrape))
                    .onComplete(listening));
    return listening.future();
  }

  private void startRole(InProcessNetwork inProcess, long memoryLimitBytes) {
    NodeSecrets secrets = new NodeSecrets(access, options.peerTls(), log);
    secrets.start(atClose::add, this::fail);
    secrets.publishExpiries(meters);
    // Seeded by the system, as nodes that start at the same instant must not draw the same ids.
    SplittableRandom random = new SplittableRandom(new SecureRandom().nextLong());
    Peer self = new Peer(options.name(), random.nextLong(1, Long.MAX_VALUE), options.address());
    PeerNetwork peers =
        new PeerNetwork(
            loops.role(), options.cluster(), self, inProcess, secrets.peerTls, loop, log);
    network = peers;
    RoleAssembly assembly =
        assemble(new NodeHost(self, peers, clock, random, log, meters), secrets, memoryLimitBytes);
    RespServer server = assembly.clients();
    loop.drive(
        assembly.role(),
        () -> {
          peers.flush();
          if (server != null) {
            server.afterFlush();
          }
        });
    listenAddress
        .listen("peer", options.peerPort(), peers::listen)
        .compose(listening -> listenForClients(server))
        .onFailure(this::fail)
        .onSuccess(
            listening -> {
              loop.startTicking(
                  () -> {
                    health.beat(assembly.role().status());
                    meters.ticked(self, assembly.role());
                  });
              log.info("started as " + options.component().label() + " at " + self.address());
              started.complete(null);
            });
  }

  private RoleAssembly assemble(NodeHost host, NodeSecrets secrets, long memoryLimitBytes) {
    RoleAssembly.Parts parts = new RoleAssembly.Parts(host, loops, loop, atClose::add);
    if (options.roleOptions() instanceof FrontEndOptions roleOptions) {
      return RoleAssembly.frontEnd(
          parts, roleOptions, clientPorts.bind().getHostAddress(), secrets);
    } else if (options.roleOptions() instanceof BackEndOptions roleOptions) {
      return RoleAssembly.backEnd(parts, roleOptions, memoryLimitBytes, threads);
    } else if (options.roleOptions() instanceof FileManagerOptions roleOptions) {
      return RoleAssembly.manager(parts, roleOptions);
    }
    return RoleAssembly.manager(parts, (ConfigMapManagerOptions) options.roleOptions());
  }

  private Future<Void> listenForClients(@Nullable RespServer server) {
    if (server != null && options.roleOptions() instanceof FrontEndOptions roleOptions) {
      return clientPorts
          .listen("client", roleOptions.clientPort(), address -> server.listen())
          .onSuccess(
              listening -> {
                clients = server;
                meters.clients(server::connections);
              });
    }
    return Future.succeededFuture();
  }

  private void fail(Throwable cause) {
    halt();
    boolean foreseen = cause instanceof HaltException;
    try {
      if (!foreseen) {
        log.trace(cause);
      }
    } finally {
      String reason = foreseen ? cause.getMessage() : "stopped by " + cause;
      failure.complete(LogFormat.escape(options.name() + ": " + reason));
      var unused = close();
    }
  }
}
