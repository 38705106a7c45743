package io.aloha.crds;

/** The names that are derived from a cluster's name. */
public final class ObjectNames {
  /**
   * Kubernetes labels a pod with its StatefulSet's name and 11 more characters, in at most 63. That
   * leaves 45 for a cluster with the most partitions; the rest is kept spare.
   */
  static final String CLUSTER = "^[a-z]([-a-z0-9]{0,38}[a-z0-9])?$";

  static final String CLUSTER_RULE =
      "must be at most 40 lower-case letters, digits and hyphens, start with a letter, and not end in a hyphen or -peers";

  /** The name of a Secret, a claim or most other objects. */
  static final String OBJECT = "^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$";

  private ObjectNames() {}

  /** The headless Service that gives each pod its DNS name. */
  public static String peers(String cluster) {
    return cluster + "-peers";
  }

  public static String passwordSecret(String cluster) {
    return cluster + "-auth";
  }

  public static String adminSecret(String cluster) {
    return cluster + "-admin";
  }

  /** The Secret with every password that the front ends accept. */
  public static String acceptedPasswords(String cluster) {
    return cluster + "-passwords";
  }

  /** The Secret of the operator's CA, which no pod mounts. */
  public static String authority(String cluster) {
    return cluster + "-ca";
  }

  public static String peerTls(String cluster) {
    return cluster + "-peer-tls";
  }

  public static String clientTls(String cluster) {
    return cluster + "-client-tls";
  }

  /** The ConfigMap with the CAs that clients are to trust. */
  public static String clientCa(String cluster) {
    return cluster + "-client-ca";
  }

  /** A name that the certificate for clients is sure to bear. */
  public static String clientHost(AlohaCluster cluster) {
    String chosen = cluster.getSpec().security.clientHost;
    return chosen != null
        ? chosen
        : cluster.getMetadata().getName() + "." + cluster.getMetadata().getNamespace() + ".svc";
  }

  public static String topology(String cluster) {
    return cluster + "-topology";
  }

  public static String membership(String cluster) {
    return cluster + "-membership";
  }
}
