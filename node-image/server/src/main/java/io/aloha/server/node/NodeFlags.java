package io.aloha.server.node;

import io.aloha.cluster.membership.Component;
import io.aloha.server.node.NodeOptions.BackEndOptions;
import io.aloha.server.node.NodeOptions.ConfigMapManagerOptions;
import io.aloha.server.node.NodeOptions.FileManagerOptions;
import io.aloha.server.node.NodeOptions.FrontEndOptions;
import io.aloha.server.node.NodeOptions.RoleOptions;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flags that describe a node, and the checks between them. */
final class NodeFlags {
  private static final int MAX_TEXT_BYTES = 512;
  private static final Set<String> WILDCARDS = Set.of("0.0.0.0", "::");

  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec spec;

  @Option(
      names = "--cluster",
      required = true,
      paramLabel = "TOKEN",
      description = "Nodes talk only to nodes with the same token.")
  private String cluster = "";

  @Option(
      names = "--name",
      required = true,
      paramLabel = "NAME",
      description = "The node's name in the topology.")
  private String name = "";

  @Option(
      names = "--component",
      required = true,
      paramLabel = "KIND",
      description = "frontend, backend or epoch-manager.")
  private String component = "";

  @Option(
      names = "--bind",
      paramLabel = "HOST",
      description = "Where to listen (default: ${DEFAULT-VALUE}).")
  private String bind = "127.0.0.1";

  @Option(
      names = "--advertise",
      paramLabel = "HOST",
      description = "Where other nodes reach this one (default: the bind address).")
  private @Nullable String advertise;

  @Option(
      names = "--peer-port",
      paramLabel = "PORT",
      description = "For other nodes (default: ${DEFAULT-VALUE}).")
  private int peerPort = 7400;

  @Option(
      names = "--peer-tls",
      paramLabel = "DIR",
      description = "Holds tls.crt, tls.key and ca.crt, for mutual TLS between nodes.")
  private @Nullable Path peerTls;

  @Option(
      names = "--health-port",
      paramLabel = "PORT",
      description = "For /health/live and /health/ready; 0 for none (default: ${DEFAULT-VALUE}).")
  private int healthPort = 8080;

  @Option(
      names = "--client-port",
      paramLabel = "PORT",
      description = "Front end: for Redis clients (default: ${DEFAULT-VALUE}).")
  private int clientPort = 6379;

  @Option(
      names = "--client-bind",
      paramLabel = "HOST",
      description = "Front end: where that port listens (default: the bind address).")
  private @Nullable String clientBind;

  @Option(
      names = "--client-tls",
      paramLabel = "DIR",
      description = "Front end: holds tls.crt and tls.key. Clients must then use TLS.")
  private @Nullable Path clientTls;

  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      description = "Front end: holds the password that clients must give.")
  private @Nullable Path passwordFile;

  @Option(
      names = "--admin-password-file",
      paramLabel = "FILE",
      description = "Front end: holds the password that administrative commands need.")
  private @Nullable Path adminPasswordFile;

  @Option(
      names = "--pid-folder",
      paramLabel = "DIR",
      description = "Front end: holds the <node name>.pid files that status reports.")
  private @Nullable Path pidFolder;

  @Option(
      names = "--procedures",
      paramLabel = "PATH",
      description = "Front end: a jar of procedures, or a folder of jars. Repeatable.")
  private List<Path> procedures = new ArrayList<>();

  @Option(names = "--partition", paramLabel = "N", description = "Back end: its partition.")
  private @Nullable Integer partition;

  @Option(names = "--data", paramLabel = "DIR", description = "Back end: its volume.")
  private @Nullable Path data;

  @Option(
      names = "--documents",
      paramLabel = "DIR",
      description = "Epoch manager: holds topology.json and membership.json.")
  private @Nullable Path documents;

  @Option(
      names = "--config-maps",
      paramLabel = "NAMESPACE/CLUSTER",
      description = "Epoch manager: use this cluster's ConfigMaps instead.")
  private @Nullable String configMaps;

  NodeOptions options() {
    String host = advertise == null ? bind : advertise;
    if (WILDCARDS.contains(host)) {
      throw wrong("other nodes cannot call " + host + "; give --advertise this node's address");
    }
    return new NodeOptions(
        text("--cluster", cluster),
        text("--name", name),
        text("--bind", bind),
        text("--advertise", host),
        port("--peer-port", peerPort),
        healthPort == NodeOptions.NO_HEALTH_PORT ? healthPort : port("--health-port", healthPort),
        roleOptions(),
        peerTls);
  }

  private RoleOptions roleOptions() {
    Component kind =
        Arrays.stream(Component.values())
            .filter(candidate -> candidate.label().equals(component))
            .findFirst()
            .orElseThrow(() -> wrong("--component must be frontend, backend or epoch-manager"));
    onlyFor(
        Component.FRONTEND,
        kind,
        "--client-port",
        "--client-bind",
        "--client-tls",
        "--password-file",
        "--admin-password-file",
        "--pid-folder",
        "--procedures");
    onlyFor(Component.BACKEND, kind, "--partition", "--data");
    onlyFor(Component.EPOCH_MANAGER, kind, "--documents", "--config-maps");
    return switch (kind) {
      case FRONTEND ->
          new FrontEndOptions(
              port("--client-port", clientPort),
              pidFolder,
              procedures,
              new ClientAccess(
                  clientBind == null ? null : text("--client-bind", clientBind),
                  passwordFile,
                  adminPasswordFile,
                  clientTls));
      case BACKEND -> backEnd();
      case EPOCH_MANAGER -> manager();
    };
  }

  private RoleOptions backEnd() {
    if (partition == null || partition < 0 || data == null) {
      throw wrong("a backend needs --partition (0 or more) and --data");
    }
    return new BackEndOptions(partition, data);
  }

  private RoleOptions manager() {
    if (documents != null && configMaps == null) {
      return new FileManagerOptions(documents);
    }
    if (documents != null || configMaps == null) {
      throw wrong("an epoch-manager needs either --documents or --config-maps");
    }
    String[] parts = configMaps.split("/", -1);
    if (parts.length != 2 || parts[0].isEmpty() || parts[1].isEmpty()) {
      throw wrong("--config-maps must be NAMESPACE/CLUSTER");
    }
    return new ConfigMapManagerOptions(parts[0], parts[1]);
  }

  private void onlyFor(Component owner, Component kind, String... names) {
    for (String flag : names) {
      if (kind != owner && command().commandLine().getParseResult().hasMatchedOption(flag)) {
        throw wrong(flag + " is only for --component " + owner.label());
      }
    }
  }

  private String text(String flag, String value) {
    if (value.isEmpty() || value.getBytes(StandardCharsets.UTF_8).length > MAX_TEXT_BYTES) {
      throw wrong(flag + " must have 1 to " + MAX_TEXT_BYTES + " bytes");
    }
    return value;
  }

  private int port(String flag, int value) {
    if (value < 1 || value > 65_535) {
      throw wrong(flag + " must be between 1 and 65535, not " + value);
    }
    return value;
  }

  private ParameterException wrong(String problem) {
    return new ParameterException(command().commandLine(), problem);
  }

  private CommandSpec command() {
    return Objects.requireNonNull(spec);
  }
}
