package io.aloha.server.cli;

import io.aloha.server.client.Endpoint;
import io.aloha.server.client.Problems;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that name a front end. */
final class EndpointFlags {
  @Option(
      names = "--host",
      paramLabel = "HOST",
      description = "A front end's host (default: ${DEFAULT-VALUE}).")
  private String host = Endpoint.LOOPBACK;

  @Option(
      names = "--port",
      paramLabel = "P",
      converter = PortNumber.class,
      description = "Its client port (default: ${DEFAULT-VALUE}).")
  private int port = PortNumber.DEFAULT;

  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      description = "Holds its password, if it has one.")
  private @Nullable Path passwordFile;

  Endpoint endpoint() {
    if (passwordFile == null) {
      return new Endpoint(host, port, null);
    }
    try {
      return new Endpoint(host, port, Files.readString(passwordFile).replaceFirst("\r?\n\\z", ""));
    } catch (IOException e) {
      throw Problems.of("cannot read the password from " + passwordFile, e);
    }
  }
}
