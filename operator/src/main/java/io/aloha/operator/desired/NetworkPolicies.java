package io.aloha.operator.desired;

import io.aloha.crds.AlohaCluster;
import io.fabric8.kubernetes.api.model.IntOrString;
import io.fabric8.kubernetes.api.model.LabelSelector;
import io.fabric8.kubernetes.api.model.LabelSelectorBuilder;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicyBuilder;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicyIngressRule;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicyPeer;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicyPeerBuilder;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicyPort;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Who may connect to a cluster's pods. A kubelet's probes pass any policy. */
public final class NetworkPolicies {
  private NetworkPolicies() {}

  public static List<String> names(String cluster) {
    return List.of(cluster + "-nodes", cluster + "-tasks");
  }

  /** One for the nodes, and one that admits nobody to the pods of the backup tools. */
  public static List<NetworkPolicy> of(AlohaCluster cluster, String operatorNamespace) {
    String name = cluster.getMetadata().getName();
    NetworkPolicyPeer nodes =
        new NetworkPolicyPeerBuilder().withPodSelector(ClusterLabels.nodes(name)).build();
    NetworkPolicyPeer operator =
        namespace(operatorNamespace)
            .edit()
            .withPodSelector(labelled("app.kubernetes.io/name", "aloha-operator"))
            .build();
    List<NetworkPolicyIngressRule> rules = new ArrayList<>();
    rules.add(admit(List.of(), ListenerPort.CLIENT));
    rules.add(admit(List.of(nodes, operator), ListenerPort.PEER, ListenerPort.HEALTH));
    List<String> scrapers = cluster.getSpec().monitoring.namespaces;
    // A rule that names nobody admits everybody.
    if (!scrapers.isEmpty()) {
      rules.add(
          admit(scrapers.stream().map(NetworkPolicies::namespace).toList(), ListenerPort.HEALTH));
    }
    return List.of(
        policy(cluster, names(name).get(0), ClusterLabels.nodes(name), rules),
        policy(cluster, names(name).get(1), labelled(ClusterLabels.TASK_OF, name), List.of()));
  }

  private static NetworkPolicy policy(
      AlohaCluster cluster, String name, LabelSelector pods, List<NetworkPolicyIngressRule> rules) {
    return new NetworkPolicyBuilder()
        .withMetadata(new ClusterObjects(cluster).metadata(name))
        .withNewSpec()
        .withPodSelector(pods)
        .withPolicyTypes("Ingress")
        .withIngress(rules)
        .endSpec()
        .build();
  }

  private static NetworkPolicyIngressRule admit(
      List<NetworkPolicyPeer> from, ListenerPort... ports) {
    return new NetworkPolicyIngressRule(
        from,
        Stream.of(ports)
            .map(port -> new NetworkPolicyPort(null, new IntOrString(port.number()), "TCP"))
            .toList());
  }

  private static NetworkPolicyPeer namespace(String name) {
    return new NetworkPolicyPeerBuilder()
        .withNamespaceSelector(labelled("kubernetes.io/metadata.name", name))
        .build();
  }

  private static LabelSelector labelled(String key, String value) {
    return new LabelSelectorBuilder().addToMatchLabels(key, value).build();
  }
}
