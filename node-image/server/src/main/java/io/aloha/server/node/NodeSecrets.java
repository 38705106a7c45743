package io.aloha.server.node;

import io.aloha.cluster.HaltException;
import io.aloha.engine.host.EventLog;
import io.aloha.engine.session.login.Logins;
import io.aloha.engine.session.login.PasswordSet;
import io.aloha.server.metrics.NodeMeters;
import io.aloha.server.security.PasswordFile;
import io.aloha.server.security.TlsFolder;
import io.aloha.server.thread.DaemonThreads;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The certificates and passwords that a node's flags name. */
public final class NodeSecrets {
  private static final long POLL_MILLIS = 500;

  final @Nullable TlsFolder peerTls;
  final @Nullable TlsFolder clientTls;
  final Logins logins;
  private final List<Runnable> polls = new ArrayList<>();

  /** Throws the {@link HaltException} with which a node would refuse to start on these files. */
  public static void check(ClientAccess access, @Nullable Path peerTls, EventLog events) {
    new NodeSecrets(access, peerTls, events).polls.forEach(Runnable::run);
  }

  NodeSecrets(ClientAccess access, @Nullable Path peerFolder, EventLog events) {
    peerTls = peerFolder == null ? null : TlsFolder.forPeers(peerFolder, events);
    clientTls = access.tls() == null ? null : TlsFolder.forClients(access.tls(), events);
    PasswordFile clients = open(access.passwordFile(), events);
    PasswordFile admin = open(access.adminPasswordFile(), events);
    if (clients != null && admin != null && clients.overlaps(admin)) {
      throw new HaltException(
          "%s and %s hold the same password; the administrator needs another"
              .formatted(access.passwordFile(), access.adminPasswordFile()));
    }
    logins = new Logins(accepted(clients), accepted(admin));
    folders().forEach(folder -> polls.add(folder::poll));
  }

  /** Gets TLS ready, and follows the files on a thread of its own, since a disk can stall. */
  void start(Consumer<Runnable> atClose, Consumer<Throwable> onFailure) {
    if (polls.isEmpty()) {
      return;
    }
    polls.forEach(Runnable::run);
    folders().forEach(TlsFolder::warmUp);
    ScheduledExecutorService poller =
        Executors.newSingleThreadScheduledExecutor(DaemonThreads.factory("aloha-secrets"));
    atClose.accept(poller::shutdown);
    var unused =
        poller.scheduleWithFixedDelay(
            () -> poll(onFailure), POLL_MILLIS, POLL_MILLIS, TimeUnit.MILLISECONDS);
  }

  void publishExpiries(NodeMeters meters) {
    if (peerTls != null) {
      meters.certificate("peer", peerTls::expiry);
      meters.certificate("peer-ca", peerTls::authorityExpiry);
    }
    if (clientTls != null) {
      meters.certificate("client", clientTls::expiry);
    }
  }

  private void poll(Consumer<Throwable> onFailure) {
    try {
      polls.forEach(Runnable::run);
    } catch (RuntimeException | Error e) {
      onFailure.accept(e);
    }
  }

  private List<TlsFolder> folders() {
    List<TlsFolder> folders = new ArrayList<>();
    if (peerTls != null) {
      folders.add(peerTls);
    }
    if (clientTls != null) {
      folders.add(clientTls);
    }
    return folders;
  }

  private static @Nullable PasswordFile open(@Nullable Path file, EventLog events) {
    return file == null ? null : new PasswordFile(file, events);
  }

  private Supplier<PasswordSet> accepted(@Nullable PasswordFile file) {
    if (file == null) {
      return () -> PasswordSet.NONE;
    }
    polls.add(file::poll);
    return file::accepted;
  }
}
