package io.aloha.server.local;

import io.aloha.engine.host.Events;
import io.aloha.engine.host.HaltException;
import io.aloha.server.client.Endpoint;
import io.aloha.server.client.Login;
import io.aloha.server.node.ClientAccess;
import io.aloha.server.node.Secrets;
import io.aloha.server.security.Trust;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A local cluster's client ports: checked before any node starts, and as the launcher calls them.
 */
final class Entrance {
  final InetAddress bind;
  final ClientAccess access;
  private final Login login;
  private final @Nullable Trust trust;

  Entrance(ClientAccess wanted, @Nullable Path peerTls, Events events) {
    bind = find(wanted.bind() == null ? Endpoint.LOOPBACK : wanted.bind());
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
    Secrets.check(access, peerTls, events);
    login = Login.fromFiles(access.passwordFile(), access.adminPasswordFile());
    trust = access.tls() == null ? null : Trust.ofOwn(access.tls());
    if (!bind.isLoopbackAddress() && trust == null) {
      events.warn("Without --client-tls, passwords and data cross the network in plain text");
    }
  }

  Endpoint at(int port) {
    String host = bind.isAnyLocalAddress() ? Endpoint.LOOPBACK : bind.getHostAddress();
    return new Endpoint(host, port, login, trust);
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
