package io.aloha.operator.observe;

import io.aloha.crds.AlohaCluster;
import io.aloha.crds.ObjectNames;
import io.aloha.crds.SecuritySpec;
import io.fabric8.kubernetes.api.model.Secret;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Those of a cluster's Secrets that exist, by name. */
public record ObservedSecrets(Map<String, Secret> byName) {
  /** The names of those that pods mount. */
  public static List<String> mounted(AlohaCluster cluster) {
    String name = cluster.getMetadata().getName();
    List<String> names =
        new ArrayList<>(List.of(ObjectNames.acceptedPasswords(name), ObjectNames.peerTls(name)));
    if (cluster.getSpec().security.clientTls) {
      names.add(ObjectNames.clientTls(name));
    }
    return names;
  }

  /** The names of those that only the operator writes. */
  public static List<String> kept(AlohaCluster cluster) {
    List<String> names = mounted(cluster);
    if (needsAuthority(cluster.getSpec().security)) {
      names.add(ObjectNames.authority(cluster.getMetadata().getName()));
    }
    return names;
  }

  /** The names of those with certificates that the user supplies. */
  public static List<String> supplied(SecuritySpec security) {
    return Stream.concat(
            Stream.ofNullable(security.peerSecret), Stream.ofNullable(security.clientSecret))
        .toList();
  }

  public static boolean needsAuthority(SecuritySpec security) {
    return security.peerSecret == null || (security.clientTls && security.clientSecret == null);
  }

  static List<String> all(AlohaCluster cluster) {
    String name = cluster.getMetadata().getName();
    List<String> names = kept(cluster);
    names.addAll(List.of(ObjectNames.passwordSecret(name), ObjectNames.adminSecret(name)));
    names.addAll(supplied(cluster.getSpec().security));
    return names;
  }

  public Optional<Secret> get(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  /** Leaves out their content. */
  @Override
  public String toString() {
    return byName.keySet().toString();
  }
}
