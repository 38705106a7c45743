package io.aloha.tools.cli;

import io.aloha.server.node.ClientAccess;
import io.aloha.tools.local.LocalCluster;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The part of {@code aloha local} that says who may reach the cluster. */
final class AccessFlags {
  @Option(
      names = "--bind",
      paramLabel = "HOST",
      description =
          "Where front ends listen for clients (default: 127.0.0.1). Beyond loopback it needs --password-file.")
  private @Nullable String bind;

  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      description = "Holds the password that clients must give.")
  private @Nullable Path passwordFile;

  @Option(
      names = "--admin-password-file",
      paramLabel = "FILE",
      description = "Holds the password that administrative commands need.")
  private @Nullable Path adminPasswordFile;

  @Option(
      names = "--client-tls",
      paramLabel = "DIR",
      description = "Holds tls.crt and tls.key. Clients must then use TLS.")
  private @Nullable Path clientTls;

  @Option(
      names = "--peer-tls",
      paramLabel = "DIR",
      description = "Holds tls.crt, tls.key and ca.crt, for mutual TLS between nodes.")
  private @Nullable Path peerTls;

  LocalCluster.Site guard(LocalCluster.Site site) {
    return site.guardedBy(
        new ClientAccess(bind, passwordFile, adminPasswordFile, clientTls), peerTls);
  }
}
