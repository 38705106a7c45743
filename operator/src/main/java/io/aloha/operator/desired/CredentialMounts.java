package io.aloha.operator.desired;

import io.aloha.crds.AlohaCluster;
import io.aloha.crds.ObjectNames;
import io.aloha.operator.pki.CertificateBundle;
import io.fabric8.kubernetes.api.model.ContainerBuilder;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.VolumeBuilder;
import java.util.ArrayList;
import java.util.List;

/**
 * The credentials of one pod, and the flags that name them. Pods mount only what the operator has
 * checked and written, never a user's Secret, so a bad edit of one does not reach them.
 */
public final class CredentialMounts {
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

  private CredentialMounts() {}

  static CredentialMounts ofNode(AlohaCluster cluster, boolean frontEnd) {
    String name = cluster.getMetadata().getName();
    CredentialMounts mounts = new CredentialMounts();
    mounts.secret(PEER_TLS, ObjectNames.peerTls(name));
    mounts.flags.add("--peer-tls=" + ROOT + PEER_TLS);
    if (frontEnd) {
      mounts.secret(PASSWORDS, ObjectNames.acceptedPasswords(name));
      mounts.flags.add("--password-file=" + ROOT + PASSWORDS + "/" + PASSWORD);
      mounts.flags.add(ADMIN_FLAG);
      if (cluster.getSpec().security.clientTls) {
        mounts.secret(CLIENT_TLS, ObjectNames.clientTls(name));
        mounts.flags.add("--client-tls=" + ROOT + CLIENT_TLS);
      }
    }
    return mounts;
  }

  /** A backup tool is an administrative client, and gets no private key. */
  static CredentialMounts ofTool(AlohaCluster cluster) {
    String name = cluster.getMetadata().getName();
    CredentialMounts mounts = new CredentialMounts();
    mounts.secret(PASSWORDS, ObjectNames.acceptedPasswords(name));
    mounts.flags.add(ADMIN_FLAG);
    if (cluster.getSpec().security.clientTls) {
      mounts.volumes.add(
          new VolumeBuilder()
              .withName(CLIENT_CA)
              .withNewConfigMap()
              .withName(ObjectNames.clientCa(name))
              .endConfigMap()
              .build());
      mounts.flags.add("--tls-ca=" + ROOT + CLIENT_CA + "/" + CertificateBundle.TRUSTED);
      mounts.flags.add("--tls-name=" + ObjectNames.clientHost(cluster));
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
                NodePodTemplate.mount(volume.getName(), ROOT + volume.getName())));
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
