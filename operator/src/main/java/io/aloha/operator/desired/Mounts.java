package io.aloha.operator.desired;

import io.aloha.crds.AlohaCluster;
import io.aloha.crds.Names;
import io.aloha.operator.pki.Identity;
import io.fabric8.kubernetes.api.model.ContainerBuilder;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.VolumeBuilder;
import java.util.ArrayList;
import java.util.List;

/**
 * The credentials of one pod, and the flags that name them. Pods mount only what the operator has
 * checked and written, never a user's Secret, so a bad edit of one does not reach them.
 */
public final class Mounts {
  public static final String PEER_TLS = "peer-tls";

  /** The key of a password in a user's Secret, and of the clients' among the accepted ones. */
  public static final String PASSWORD = "password";

  public static final String ADMIN = "admin";

  private static final String ROOT = "/etc/aloha/";
  private static final String PASSWORDS = "passwords";
  private static final String CLIENT_TLS = "client-tls";
  private static final String CLIENT_CA = "client-ca";
  private static final String ADMIN_FLAG =
      "--admin-password-file=" + ROOT + PASSWORDS + "/" + ADMIN;

  /** 0440: for the pod's group only. */
  private static final int MODE = 0b100_100_000;

  private final List<Volume> volumes = new ArrayList<>();
  private final List<String> flags = new ArrayList<>();

  private Mounts() {}

  static Mounts ofNode(AlohaCluster cluster, boolean frontEnd) {
    String name = cluster.getMetadata().getName();
    Mounts mounts = new Mounts();
    mounts.secret(PEER_TLS, Names.peerTls(name));
    mounts.flags.add("--peer-tls=" + ROOT + PEER_TLS);
    if (frontEnd) {
      mounts.secret(PASSWORDS, Names.acceptedPasswords(name));
      mounts.flags.add("--password-file=" + ROOT + PASSWORDS + "/" + PASSWORD);
      mounts.flags.add(ADMIN_FLAG);
      if (cluster.getSpec().security.clientTls) {
        mounts.secret(CLIENT_TLS, Names.clientTls(name));
        mounts.flags.add("--client-tls=" + ROOT + CLIENT_TLS);
      }
    }
    return mounts;
  }

  /** A backup tool is an administrative client, and gets no private key. */
  static Mounts ofTool(AlohaCluster cluster) {
    String name = cluster.getMetadata().getName();
    Mounts mounts = new Mounts();
    mounts.secret(PASSWORDS, Names.acceptedPasswords(name));
    mounts.flags.add(ADMIN_FLAG);
    if (cluster.getSpec().security.clientTls) {
      mounts.volumes.add(
          new VolumeBuilder()
              .withName(CLIENT_CA)
              .withNewConfigMap()
              .withName(Names.clientCa(name))
              .endConfigMap()
              .build());
      mounts.flags.add("--tls-ca=" + ROOT + CLIENT_CA + "/" + Identity.TRUSTED);
      mounts.flags.add("--tls-name=" + Names.clientHost(cluster));
    }
    return mounts;
  }

  List<Volume> volumes() {
    return volumes;
  }

  void addTo(ContainerBuilder container) {
    container.addAllToArgs(flags);
    volumes.forEach(
        volume ->
            container.addToVolumeMounts(
                PodTemplate.mount(volume.getName(), ROOT + volume.getName())));
  }

  private void secret(String volume, String secret) {
    volumes.add(
        new VolumeBuilder()
            .withName(volume)
            .withNewSecret()
            .withSecretName(secret)
            .withDefaultMode(MODE)
            .endSecret()
            .build());
  }
}
