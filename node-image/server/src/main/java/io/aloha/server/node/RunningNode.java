package io.aloha.server.node;

import io.aloha.engine.host.Clock;
import io.aloha.engine.host.HaltException;
import io.aloha.engine.host.Host;
import io.aloha.engine.host.Peer;
import io.aloha.server.health.HealthServer;
import io.aloha.server.health.Vitals;
import io.aloha.server.log.LogFormat;
import io.aloha.server.metrics.NodeMeters;
import io.aloha.server.network.PeerNetwork;
import io.aloha.server.network.Switchboard;
import io.aloha.server.node.NodeOptions.BackEndDuty;
import io.aloha.server.node.NodeOptions.ConfigMapManagerDuty;
import io.aloha.server.node.NodeOptions.FileManagerDuty;
import io.aloha.server.node.NodeOptions.FrontEndDuty;
import io.aloha.server.resp.RespServer;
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
  private final Ports ports;
  private final ClientAccess access;
  private final Ports clientPorts;
  private final NodeLog log;
  private final NodeMeters meters;
  private final Clock clock = new SystemClock();
  private final Vitals vitals = new Vitals(clock);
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
    ports = Ports.on(options.bind());
    access = options.duty() instanceof FrontEndDuty duty ? duty.access() : ClientAccess.OPEN;
    clientPorts = access.bind() == null ? ports : Ports.on(access.bind());
    log = new NodeLog(options.name(), lines);
    meters = new NodeMeters(options.name(), options.component());
    loops = EventLoops.create(options.duty() instanceof FrontEndDuty ? threads - 1 : 0);
    loop = new RoleLoop(loops.role(), this::fail);
  }

  /** Opens the probes, then starts the role, and only then lets peers and clients in. */
  void start(Switchboard switchboard, long memoryLimitBytes) {
    listenForProbes()
        .onFailure(this::fail)
        .onSuccess(probed -> loop.execute(() -> startRole(switchboard, memoryLimitBytes)));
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
    vitals.stopping();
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
              () -> atClose.forEach(Runnable::run),
              task -> new Thread(task, "aloha-close").start());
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
                ports
                    .listen(
                        "health",
                        options.healthPort(),
                        address ->
                            HealthServer.listen(loops.vertx(), address, vitals, meters::scrape))
                    .onComplete(listening));
    return listening.future();
  }

  private void startRole(Switchboard switchboard, long memoryLimitBytes) {
    Secrets secrets = new Secrets(access, options.peerTls(), log);
    secrets.start(atClose::add, this::fail);
    secrets.publishExpiries(meters);
    // Seeded by the system, as nodes that start at the same instant must not draw the same ids.
    SplittableRandom random = new SplittableRandom(new SecureRandom().nextLong());
    Peer self = new Peer(options.name(), random.nextLong(1, Long.MAX_VALUE), options.address());
    PeerNetwork peers =
        new PeerNetwork(
            loops.role(), options.cluster(), self, switchboard, secrets.peerTls, loop, log);
    network = peers;
    Assembly assembly =
        assemble(new Host(self, peers, clock, random, log, meters), secrets, memoryLimitBytes);
    RespServer server = assembly.clients();
    loop.drive(
        assembly.role(),
        () -> {
          peers.flush();
          if (server != null) {
            server.afterFlush();
          }
        });
    ports
        .listen("peer", options.peerPort(), peers::listen)
        .compose(listening -> listenForClients(server))
        .onFailure(this::fail)
        .onSuccess(
            listening -> {
              loop.startTicking(
                  () -> {
                    vitals.beat(assembly.role().status());
                    meters.ticked(self, assembly.role());
                  });
              log.info("started as " + options.component().label() + " at " + self.address());
              started.complete(null);
            });
  }

  private Assembly assemble(Host host, Secrets secrets, long memoryLimitBytes) {
    Assembly.Parts parts = new Assembly.Parts(host, loops, loop, atClose::add);
    if (options.duty() instanceof FrontEndDuty duty) {
      return Assembly.frontEnd(parts, duty, clientPorts.bind().getHostAddress(), secrets);
    } else if (options.duty() instanceof BackEndDuty duty) {
      return Assembly.backEnd(parts, duty, memoryLimitBytes, threads);
    } else if (options.duty() instanceof FileManagerDuty duty) {
      return Assembly.manager(parts, duty);
    }
    return Assembly.manager(parts, (ConfigMapManagerDuty) options.duty());
  }

  private Future<Void> listenForClients(@Nullable RespServer server) {
    if (server != null && options.duty() instanceof FrontEndDuty duty) {
      return clientPorts
          .listen("client", duty.clientPort(), address -> server.listen())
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
