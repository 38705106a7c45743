package io.aloha.server.node;

import io.aloha.cluster.membership.Component;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Everything that one node is told at its start.
 *
 * @param cluster a token that both ends of every peer connection must share
 * @param bind the host on which all its ports listen
 * @param advertise the host at which other nodes reach it
 * @param healthPort the port of the probes, or {@link #NO_HEALTH_PORT}
 * @param peerTls a folder with tls.crt, tls.key and ca.crt, for mutual TLS between nodes
 */
public record NodeOptions(
    String cluster,
    String name,
    String bind,
    String advertise,
    int peerPort,
    int healthPort,
    RoleOptions roleOptions,
    @Nullable Path peerTls) {
  public static final int NO_HEALTH_PORT = 0;

  /** Without TLS between nodes. */
  public NodeOptions(
      String cluster,
      String name,
      String bind,
      String advertise,
      int peerPort,
      int healthPort,
      RoleOptions roleOptions) {
    this(cluster, name, bind, advertise, peerPort, healthPort, roleOptions, null);
  }

  /** Which role the node plays, with what only that role needs. */
  public sealed interface RoleOptions {}

  /**
   * A front end.
   *
   * @param pidFolder holds the {@code <node name>.pid} files that status reports
   * @param procedures jars, and folders of jars
   */
  public record FrontEndOptions(
      int clientPort, @Nullable Path pidFolder, List<Path> procedures, ClientAccess access)
      implements RoleOptions {
    public FrontEndOptions {
      procedures = List.copyOf(procedures);
    }

    /** In plain text, and with one password at most. */
    public FrontEndOptions(
        int clientPort,
        @Nullable Path passwordFile,
        @Nullable Path pidFolder,
        List<Path> procedures) {
      this(clientPort, pidFolder, procedures, new ClientAccess(null, passwordFile, null, null));
    }
  }

  /** A back end, with its volume in the folder {@code data}. */
  public record BackEndOptions(int partition, Path data) implements RoleOptions {}

  /** An epoch manager whose two documents are files in a folder. */
  public record FileManagerOptions(Path documents) implements RoleOptions {}

  /** An epoch manager whose two documents are the ConfigMaps of an {@code AlohaCluster}. */
  public record ConfigMapManagerOptions(String namespace, String resource) implements RoleOptions {}

  public Component component() {
    if (roleOptions instanceof FrontEndOptions) {
      return Component.FRONTEND;
    }
    return roleOptions instanceof BackEndOptions ? Component.BACKEND : Component.EPOCH_MANAGER;
  }

  /** The {@code host:port} that the node announces to its peers. */
  public String address() {
    return (advertise.contains(":") ? "[" + advertise + "]" : advertise) + ":" + peerPort;
  }

  /** The flags that make {@code aloha node} run this node. */
  public List<String> arguments() {
    List<String> flags = new ArrayList<>();
    flags.add("--cluster=" + cluster);
    flags.add("--name=" + name);
    flags.add("--component=" + component().label());
    flags.add("--bind=" + bind);
    flags.add("--advertise=" + advertise);
    flags.add("--peer-port=" + peerPort);
    flags.add("--health-port=" + healthPort);
    addIfSet(flags, "--peer-tls", peerTls);
    if (roleOptions instanceof FrontEndOptions frontEnd) {
      flags.add("--client-port=" + frontEnd.clientPort());
      addIfSet(flags, "--client-bind", frontEnd.access().bind());
      addIfSet(flags, "--password-file", frontEnd.access().passwordFile());
      addIfSet(flags, "--admin-password-file", frontEnd.access().adminPasswordFile());
      addIfSet(flags, "--client-tls", frontEnd.access().tls());
      addIfSet(flags, "--pid-folder", frontEnd.pidFolder());
      frontEnd.procedures().forEach(path -> flags.add("--procedures=" + path));
    } else if (roleOptions instanceof BackEndOptions backEnd) {
      flags.add("--partition=" + backEnd.partition());
      flags.add("--data=" + backEnd.data());
    } else if (roleOptions instanceof FileManagerOptions manager) {
      flags.add("--documents=" + manager.documents());
    } else if (roleOptions instanceof ConfigMapManagerOptions manager) {
      flags.add("--config-maps=" + manager.namespace() + "/" + manager.resource());
    }
    return List.copyOf(flags);
  }

  private static void addIfSet(List<String> flags, String flag, @Nullable Object value) {
    if (value != null) {
      flags.add(flag + "=" + value);
    }
  }
}
