package io.aloha.operator.desired;

import io.aloha.cluster.membership.Component;
import io.aloha.crds.NodeSet;
import io.fabric8.kubernetes.api.model.LabelSelector;
import io.fabric8.kubernetes.api.model.LabelSelectorBuilder;
import java.util.Map;
import java.util.TreeMap;

/** The labels on a cluster's objects, which users may select by. */
public final class ClusterLabels {
  public static final String PREFIX = "aloha.io/";

  public static final String CLUSTER = PREFIX + "cluster";
  public static final String COMPONENT = PREFIX + "component";
  public static final String PARTITION = PREFIX + "partition";
  public static final String ROLE = PREFIX + "role";

  /** A pod's annotation with the versions of the Secrets that its kubelet has been told of. */
  public static final String SECRETS = PREFIX + "secrets";

  private static final String TASK = PREFIX + "task";
  static final String TASK_OF = PREFIX + "task-of";

  private ClusterLabels() {}

  /** Selects the pods of a cluster's nodes, and not a client's that has the cluster's label. */
  static LabelSelector nodes(String cluster) {
    return new LabelSelectorBuilder()
        .addToMatchLabels(CLUSTER, cluster)
        .addNewMatchExpression()
        .withKey(COMPONENT)
        .withOperator("Exists")
        .endMatchExpression()
        .build();
  }

  /** Selects a set's pods. */
  static Map<String, String> selector(String cluster, NodeSet set) {
    Map<String, String> labels =
        new TreeMap<>(Map.of(CLUSTER, cluster, COMPONENT, set.component().label()));
    if (set.component() == Component.BACKEND) {
      labels.put(PARTITION, Integer.toString(set.partition()));
    }
    return labels;
  }

  /** Selects a task's pods. They lack the cluster's label, since they are not among its nodes. */
  static Map<String, String> ofTask(String cluster, BackupTask task) {
    return new TreeMap<>(Map.of(TASK_OF, cluster, TASK, task.label()));
  }

  /** A user's labels or annotations, without any that would pass for the operator's. */
  static Map<String, String> usersOwn(Map<String, String> given) {
    Map<String, String> own = new TreeMap<>(given);
    own.keySet().removeIf(key -> key.startsWith(PREFIX));
    return own;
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
