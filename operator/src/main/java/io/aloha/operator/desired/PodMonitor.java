package io.aloha.operator.desired;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.aloha.crds.AlohaCluster;
import io.fabric8.kubernetes.api.model.Namespaced;
import io.fabric8.kubernetes.client.CustomResource;
import io.fabric8.kubernetes.model.annotation.Group;
import io.fabric8.kubernetes.model.annotation.Version;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The Prometheus Operator's resource that has a cluster's nodes scraped. */
@Group("monitoring.coreos.com")
@Version("v1")
@JsonIgnoreProperties(ignoreUnknown = true)
public final class PodMonitor extends CustomResource<JsonNode, JsonNode> implements Namespaced {
  private static final long serialVersionUID = 1;
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Targets get the labels {@code job} and {@code cluster}, which alerts and dashboard go by. */
  public static PodMonitor of(AlohaCluster cluster) {
    String name = cluster.getMetadata().getName();
    PodMonitor monitor = new PodMonitor();
    monitor.setMetadata(new ClusterObjects(cluster).metadata(name));
    ClusterLabels.usersOwn(cluster.getSpec().monitoring.labels)
        .forEach(monitor.getMetadata().getLabels()::putIfAbsent);
    Map<String, Object> endpoint = new TreeMap<>(Map.of("port", "health", "path", "/metrics"));
    endpoint.put("relabelings", List.of(label("job", "aloha"), label("cluster", name)));
    monitor.setSpec(
        JSON.valueToTree(
            new TreeMap<>(
                Map.of(
                    "selector",
                    ClusterLabels.nodes(name),
                    "podMetricsEndpoints",
                    List.of(endpoint)))));
    return monitor;
  }

  private static Map<String, String> label(String name, String value) {
    return new TreeMap<>(Map.of("targetLabel", name, "replacement", value));
  }
}
