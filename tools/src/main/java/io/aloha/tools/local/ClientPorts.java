package io.aloha.tools.local;

import io.aloha.cluster.HaltException;
import io.aloha.engine.host.EventLog;
import io.aloha.server.node.ClientAccess;
import io.aloha.server.node.NodeSecrets;
import io.aloha.server.security.ServerTrust;
import io.aloha.tools.client.FrontEndEndpoint;
import io.aloha.tools.client.ToolLogin;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A local cluster's client ports: checked before any node starts, and as the launcher calls them.
 */
final class ClientPorts {
  final InetAddress bind;
  final ClientAccess access;
  private final ToolLogin login;
  private final @Nullable ServerTrust trust;

  ClientPorts(ClientAccess wanted, @Nullable Path peerTls, EventLog events) {
    bind = find(wanted.bind() == null ? FrontEndEndpoint.LOOPBACK : wanted.bind());
    if (!bind.isLoopbackAddress() && wanted.passwordFile() == null) {
      throw new HaltException(
          "other machines could reach %s, so it needs a password; give --password-file"
              .formatted(wanted.bind()));
    }
    // Nodes get the address that was checked, since a name could come to mean another.
    access =
        new ClientAccess(
            wanted.bind() == null ? null : bind.getHostAddress(),
            forNodes(wanted.passwordFile()),
            forNodes(wanted.adminPasswordFile()),
            wanted.tls() == null ? null : wanted.tls().toAbsolutePath());
    NodeSecrets.check(access, peerTls, events);
    login = ToolLogin.fromFiles(access.passwordFile(), access.adminPasswordFile());
    trust = access.tls() == null ? null : ServerTrust.ofOwn(access.tls());
    if (!bind.isLoopbackAddress() && trust == null) {
      events.warn("Without --client-tls, passwords and data cross the network in plain text");
    }
  }

  FrontEndEndpoint at(int port) {
    String host = bind.isAnyLocalAddress() ? FrontEndEndpoint.LOOPBACK : bind.getHostAddress();
    return new FrontEndEndpoint(host, port, login, trust);
  }

  private static InetAddress find(String host) {
    try {
      return InetAddress.getAllByName(host)[0];
    } catch (UnknownHostException e) {
      throw new HaltException("cannot listen on " + host + ": no such host; change --bind");
    }
  }

  private static @Nullable Path forNodes(@Nullable Path file) {
    if (file != null && Files.exists(file) && !Files.isRegularFile(file)) {
      throw new HaltException(file + " must be a plain file, since every front end reads it");
    }
    return file == null ? null : file.toAbsolutePath();
  }
}
