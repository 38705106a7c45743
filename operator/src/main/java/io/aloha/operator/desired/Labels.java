package io.aloha.operator.desired;

import io.aloha.crds.NodeSet;
import io.aloha.engine.membership.Component;
import java.util.Map;
import java.util.TreeMap;

/** The labels on a cluster's parts, which users may select by. */
public final class Labels {
  static final String PREFIX = "aloha.io/";

  public static final String CLUSTER = PREFIX + "cluster";
  public static final String COMPONENT = PREFIX + "component";
  public static final String PARTITION = PREFIX + "partition";
  public static final String ROLE = PREFIX + "role";

  private Labels() {}

  /** Selects a set's pods. */
  static Map<String, String> selector(String cluster, NodeSet set) {
    Map<String, String> labels =
        new TreeMap<>(Map.of(CLUSTER, cluster, COMPONENT, set.component().label()));
    if (set.component() == Component.BACKEND) {
      labels.put(PARTITION, Integer.toString(set.partition()));
    }
    return labels;
  }

  public static Map<String, String> common(String cluster) {
    return new TreeMap<>(
        Map.of(
            CLUSTER,
            cluster,
            "app.kubernetes.io/name",
            "aloha",
            "app.kubernetes.io/instance",
            cluster,
            "app.kubernetes.io/managed-by",
            "aloha-operator"));
  }
}
