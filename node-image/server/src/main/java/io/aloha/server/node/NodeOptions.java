package io.aloha.server.node;

import io.aloha.engine.membership.Component;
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
 */
public record NodeOptions(
    String cluster,
    String name,
    String bind,
    String advertise,
    int peerPort,
    int healthPort,
    Duty duty) {
  public static final int NO_HEALTH_PORT = 0;

  /** Which role the node plays, with what only that role needs. */
  public sealed interface Duty {}

  /**
   * A front end.
   *
   * @param pidFolder holds the {@code <node name>.pid} files that status reports
   * @param procedures jars, and folders of jars
   */
  public record FrontEndDuty(
      int clientPort, @Nullable Path passwordFile, @Nullable Path pidFolder, List<Path> procedures)
      implements Duty {
    public FrontEndDuty {
      procedures = List.copyOf(procedures);
    }
  }

  /** A back end, with its volume in the folder {@code data}. */
  public record BackEndDuty(int partition, Path data) implements Duty {}

  /** An epoch manager whose two documents are files in a folder. */
  public record FileManagerDuty(Path documents) implements Duty {}

  /** An epoch manager whose two documents are the ConfigMaps of an {@code AlohaCluster}. */
  public record ConfigMapManagerDuty(String namespace, String resource) implements Duty {}

  public Component component() {
    if (duty instanceof FrontEndDuty) {
      return Component.FRONTEND;
    }
    return duty instanceof BackEndDuty ? Component.BACKEND : Component.EPOCH_MANAGER;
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
    if (duty instanceof FrontEndDuty frontEnd) {
      flags.add("--client-port=" + frontEnd.clientPort());
      if (frontEnd.passwordFile() != null) {
        flags.add("--password-file=" + frontEnd.passwordFile());
      }
      if (frontEnd.pidFolder() != null) {
        flags.add("--pid-folder=" + frontEnd.pidFolder());
      }
      frontEnd.procedures().forEach(path -> flags.add("--procedures=" + path));
    } else if (duty instanceof BackEndDuty backEnd) {
      flags.add("--partition=" + backEnd.partition());
      flags.add("--data=" + backEnd.data());
    } else if (duty instanceof FileManagerDuty manager) {
      flags.add("--documents=" + manager.documents());
    } else if (duty instanceof ConfigMapManagerDuty manager) {
      flags.add("--config-maps=" + manager.namespace() + "/" + manager.resource());
    }
    return List.copyOf(flags);
  }
}
