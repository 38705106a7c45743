package io.aloha.tools.cli;

import io.aloha.server.security.ServerTrust;
import io.aloha.tools.client.FrontEndEndpoint;
import io.aloha.tools.client.ToolLogin;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flags that name a front end. */
final class EndpointFlags {
  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec spec;

  @Option(
      names = "--host",
      paramLabel = "HOST",
      description = "A front end's host (default: ${DEFAULT-VALUE}).")
  private String host = FrontEndEndpoint.LOOPBACK;

  @Option(
      names = "--port",
      paramLabel = "P",
      converter = PortConverter.class,
      description = "Its client port (default: ${DEFAULT-VALUE}).")
  private int port = PortConverter.DEFAULT;

  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      description = "Holds its password, if it has one.")
  private @Nullable Path passwordFile;

  @Option(
      names = "--admin-password-file",
      paramLabel = "FILE",
      description = "Holds its administrator's password, if it has one. It replaces the other.")
  private @Nullable Path adminPasswordFile;

  @Option(
      names = "--tls-ca",
      paramLabel = "FILE",
      description = "Use TLS, and trust the CAs in this PEM file.")
  private @Nullable Path tlsCa;

  @Option(
      names = "--tls-name",
      paramLabel = "HOST",
      description = "The name that its certificate must have (default: the host).")
  private @Nullable String tlsName;

  FrontEndEndpoint endpoint() {
    if (tlsCa == null && tlsName != null) {
      throw new ParameterException(
          Objects.requireNonNull(spec).commandLine(), "--tls-name needs --tls-ca");
    }
    return new FrontEndEndpoint(
        host,
        port,
        ToolLogin.fromFiles(passwordFile, adminPasswordFile),
        tlsCa == null ? null : ServerTrust.of(tlsCa, Objects.requireNonNullElse(tlsName, host)));
  }
}
