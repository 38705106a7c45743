package io.aloha.server.resp;

import io.aloha.commands.procedure.ProcedureBundle;
import io.aloha.commands.transaction.Database;
import io.aloha.engine.host.NodeStatus;
import io.aloha.engine.session.ClientSessions;
import io.aloha.engine.session.command.SessionCommands;
import io.aloha.engine.session.login.Logins;
import io.aloha.server.security.TlsChannel;
import io.aloha.server.security.TlsFolder;
import io.aloha.server.security.UnauthenticatedConnections;
import io.aloha.server.status.StatusJson;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.net.NetServer;
import io.vertx.core.net.NetServerOptions;
import io.vertx.core.net.NetSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Serves Redis clients from a front end's event loop, which all their connections share. */
public final class RespServer {
  static final int MAX_CONNECTIONS = 10_000;

  /** Enough for pools that open all their connections before any authenticates. */
  private static final int MAX_UNAUTHENTICATED = 4096;

  private static final int MAX_UNAUTHENTICATED_TLS = 1024;

  /** Like port 0, but the same one for all of a Vert.x's servers. */
  private static final int ANY_SHARED_PORT = -1;

  private static final Duration AUTHENTICATION_DEADLINE = Duration.ofSeconds(30);
  private static final Duration ANSWER_DEADLINE = Duration.ofSeconds(4);
  private static final Duration CLOSE_DEADLINE = ANSWER_DEADLINE.plusSeconds(1);

  /**
   * Where and how to serve.
   *
   * @param port 0 lets the system choose
   * @param tls null serves plain text
   * @param pidOfNode the process ids that {@code ALOHA.STATUS} reports
   * @param socketLoops other loops, which read, write and encrypt for the front end's own
   */
  public record Options(
      String host,
      int port,
      Logins logins,
      @Nullable TlsFolder tls,
      Function<String, OptionalLong> pidOfNode,
      List<Context> socketLoops) {}

  private final Vertx vertx;
  private final Options options;
  private final RespConnections connections;
  private final ClientSessions sessions;
  private final UnauthenticatedConnections unauthenticated;
  private final FrontEndProcess process;
  private @Nullable ContextInternal context;
  private final List<NetServer> servers = new ArrayList<>();
  private boolean resumeScheduled;

  /**
   * Makes a server that does not listen yet.
   *
   * @param flush schedules one flush of the node, and then {@link #afterFlush}
   */
  public RespServer(
      Vertx vertx,
      Database database,
      Supplier<NodeStatus> status,
      Runnable flush,
      Options options) {
    this(
        vertx,
        database,
        status,
        flush,
        options,
        Runtime.getRuntime().maxMemory(),
        AUTHENTICATION_DEADLINE);
  }

  RespServer(
      Vertx vertx,
      Database database,
      Supplier<NodeStatus> status,
      Runnable flush,
      Options options,
      long heapBytes,
      Duration authenticationDeadline) {
    this.vertx = vertx;
    this.options = options;
    connections = new RespConnections(database, flush, heapBytes);
    int mostUnauthenticated = options.tls() == null ? MAX_UNAUTHENTICATED : MAX_UNAUTHENTICATED_TLS;
    unauthenticated =
        new UnauthenticatedConnections(
            vertx, mostUnauthenticated, authenticationDeadline.toMillis());
    sessions =
        new ClientSessions(
            SessionCommands.TABLE,
            database,
            options.logins(),
            () -> StatusJson.of(status.get(), options.pidOfNode()),
            connections.requestMemory,
            ThreadLocalRandom.current().nextLong());
    process = new FrontEndProcess(vertx, status, connections::requestFlush);
    sessions.runIn(process);
  }

  /** Makes these the procedures that FCALL finds. */
  public void offer(ProcedureBundle procedures) {
    sessions.offer(procedures);
  }

  /** Call it on the front end's context. Gives the port. */
  public Future<Integer> listen() {
    ContextInternal own = (ContextInternal) vertx.getOrCreateContext();
    context = own;
    List<Context> loops = options.socketLoops().isEmpty() ? List.of(own) : options.socketLoops();
    Future<Integer> port = own.succeededFuture(0);
    for (Context loop : loops) {
      port = port.compose(earlier -> listenOn((ContextInternal) loop, own));
    }
    return port.onSuccess(process::listensOn);
  }

  /** Vert.x deals new connections out among the servers that share a port. */
  private Future<Integer> listenOn(ContextInternal loop, ContextInternal own) {
    NetServer server = vertx.createNetServer(new NetServerOptions().setTcpKeepAlive(true));
    servers.add(server);
    loop.exceptionHandler(own.exceptionHandler());
    Promise<Integer> listening = own.promise();
    loop.runOnContext(
        turn ->
            server
                .connectHandler(socket -> take(loop, own, socket))
                .listen(options.port() == 0 ? ANY_SHARED_PORT : options.port(), options.host())
                .map(NetServer::actualPort)
                .onComplete(listening));
    return listening.future();
  }

  /** How many clients are connected. Call it on the front end's context. */
  public int connections() {
    return connections.count();
  }

  /** Writes the finished replies, and resumes the connections that have room again. */
  public void afterFlush() {
    if (connections.flushed() && !resumeScheduled && context != null) {
      resumeScheduled = true;
      context.runOnContext(
          turn -> {
            resumeScheduled = false;
            connections.resume();
          });
    }
  }

  /**
   * Stops accepting and reading, answers what was read, and closes. A client would send an
   * unanswered command again, so one that the database leaves open for too long gets an error.
   */
  public Future<Void> close() {
    ContextInternal own = context;
    if (own == null) {
      return Future.succeededFuture();
    }
    Promise<Void> closed = Promise.promise();
    own.runOnContext(
        turn -> {
          long giveUp = afterDelay(ANSWER_DEADLINE, RespConnection::giveUp);
          long abort = afterDelay(CLOSE_DEADLINE, RespConnection::abort);
          Future.join(servers.stream().map(server -> server.shutdown(CLOSE_DEADLINE)).toList())
              .<Void>mapEmpty()
              .andThen(done -> List.of(giveUp, abort).forEach(vertx::cancelTimer))
              .onComplete(closed);
        });
    return closed.future();
  }

  private long afterDelay(Duration delay, Consumer<RespConnection> action) {
    return vertx.setTimer(delay.toMillis(), id -> connections.list().forEach(action));
  }

  private void take(ContextInternal loop, ContextInternal own, NetSocket socket) {
    TlsChannel tls = options.tls() == null ? null : TlsChannel.answer(options.tls(), loop, socket);
    ChannelPipe transport = new ChannelPipe(loop, socket, tls);
    String address = String.valueOf(socket.remoteAddress());
    String host = UnauthenticatedConnections.host(socket);
    if (options.socketLoops().isEmpty()) {
      transport.start(accept(transport, address, host));
    } else {
      CrossLoopPipe.start(own, loop, transport, pipe -> accept(pipe, address, host));
    }
  }

  private RespConnection accept(ClientPipe pipe, String address, String host) {
    boolean full = connections.count() >= MAX_CONNECTIONS && !unauthenticated.makeRoom();
    RespConnection connection = new RespConnection(connections, pipe, sessions, address);
    connections.add(connection);
    if (full) {
      sessions.statistics().rejectedConnection();
      connection.turnAway("ERR max number of clients reached");
    } else if (options.tls() != null || !options.logins().isOpen()) {
      connection.awaitAuthentication(unauthenticated.add(host, connection::dropUnauthenticated));
    } else {
      pipe.admit();
    }
    return connection;
  }
}
