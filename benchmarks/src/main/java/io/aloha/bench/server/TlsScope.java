package io.aloha.bench.server;

import io.aloha.bench.process.BenchException;
import io.aloha.bench.process.BenchWorkspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Which of a cluster's connections are encrypted. */
public enum TlsScope {
  NONE,
  PEERS,
  PEERS_AND_CLIENTS;

  private static final String CERTIFICATE =
      "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
          + " -subj /CN=bench -addext subjectAltName=IP:127.0.0.1,DNS:localhost"
          + " -keyout tls/tls.key -out tls/tls.crt";

  /** Makes a self-signed certificate, and gives the flags of {@code aloha local} that use it. */
  List<String> prepare(BenchWorkspace workspace) {
    if (this == NONE) {
      return List.of();
    }
    Path folder = workspace.folder().resolve("tls");
    try {
      Files.createDirectory(folder);
      workspace.start("openssl", List.of(CERTIFICATE.split(" ", -1))).finish();
      Files.copy(folder.resolve("tls.crt"), folder.resolve("ca.crt"));
    } catch (IOException e) {
      throw new BenchException("cannot make a certificate", e);
    }
    return this == PEERS
        ? List.of("--peer-tls=" + folder)
        : List.of("--peer-tls=" + folder, "--client-tls=" + folder);
  }

  Optional<Path> authority(BenchWorkspace workspace) {
    return this == PEERS_AND_CLIENTS
        ? Optional.of(workspace.folder().resolve("tls/ca.crt"))
        : Optional.empty();
  }
}
