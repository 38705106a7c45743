package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.crds.AlohaCluster;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Isolated;

/**
 * The operator's memory and API requests with many clusters whose pods stay Pending. It runs only
 * when it is named; docs/install.md has the command.
 */
@Tag("kubernetes")
@Isolated
class OperatorMeasurement {
  @RegisterExtension static final TestNamespace KUBE = new TestNamespace();

  private static final int CLUSTERS = Integer.getInteger("clusters", 50);
  private static final Duration WINDOW = Duration.ofSeconds(30);
  private static final String SPEC =
      """
      {backends: {partitions: 1, replicas: 1}, frontends: {replicas: 1},
       epochManagers: {replicas: 1}, pods: {nodeSelector: {no-such-label: a}}}\
      """;

  /** The API server counts requests by flow schema, so the operator's get one of their own. */
  private static final String FLOW_SCHEMA =
      """
      apiVersion: flowcontrol.apiserver.k8s.io/v1
      kind: FlowSchema
      metadata: {name: aloha-measurement}
      spec:
        matchingPrecedence: 1000
        priorityLevelConfiguration: {name: workload-low}
        rules:
          - subjects:
              - kind: ServiceAccount
                serviceAccount: {namespace: aloha-system, name: aloha-operator}
            resourceRules:
              - {verbs: ['*'], apiGroups: ['*'], resources: ['*'], namespaces: ['*'], clusterScope: true}
            nonResourceRules: [{verbs: ['*'], nonResourceURLs: ['*']}]
      """;

  @Test
  void memoryAndRequests() throws InterruptedException {
    KUBE.attempt(FLOW_SCHEMA, "apply", "-f", "-").orFail();
    try {
      eventually().until(() -> requests() > 0);
      String start = inOperator("cut -d' ' -f22 /proc/1/stat");
      observe("no clusters", Duration.ofSeconds(10));
      long before = requests();
      KUBE.attempt(
              IntStream.range(0, CLUSTERS)
                  .mapToObj(i -> new ClusterHandle(KUBE, "c" + i).yaml(SPEC))
                  .collect(Collectors.joining("---\n")),
              "create",
              "-f",
              "-")
          .orFail();
      eventually().pollInterval(Duration.ofSeconds(2)).until(OperatorMeasurement::allArePending);
      System.out.printf("creating %d clusters: %d requests%n", CLUSTERS, requests() - before);
      observe(CLUSTERS + " clusters", WINDOW);
      assertThat(inOperator("cut -d' ' -f22 /proc/1/stat")).as("its start time").isEqualTo(start);
    } finally {
      KUBE.client().resources(AlohaCluster.class).delete();
      KUBE.attempt(FLOW_SCHEMA, "delete", "-f", "-").orFail();
    }
  }

  private static boolean allArePending() {
    return KUBE.client().pods().list().getItems().size() == 3 * CLUSTERS
        && KUBE.client().resources(AlohaCluster.class).list().getItems().stream()
            .allMatch(
                cluster ->
                    cluster.getStatus() != null
                        && cluster
                            .getStatus()
                            .condition("Ready")
                            .filter(ready -> ready.getReason().equals("PodStuck"))
                            .isPresent());
  }

  private static void observe(String state, Duration window) throws InterruptedException {
    long before = requests();
    long start = System.nanoTime();
    TimeUnit.MILLISECONDS.sleep(window.toMillis());
    double rate = (requests() - before) * 1e9 / (System.nanoTime() - start);
    System.out.printf(
        "%s: %.1f requests/s, %d MiB resident, %d MiB at most%n",
        state, rate, mebibytes("VmRSS"), mebibytes("VmHWM"));
  }

  private static long requests() {
    return KUBE.ctl("get", "--raw=/metrics")
        .lines()
        .filter(line -> line.startsWith("apiserver_flowcontrol_dispatched_requests_total"))
        .filter(line -> line.contains("\"aloha-measurement\""))
        .mapToLong(line -> (long) Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }

  private static long mebibytes(String field) {
    return Long.parseLong(inOperator("grep " + field + " /proc/1/status").replaceAll("\\D", ""))
        / 1024;
  }

  private static String inOperator(String script) {
    return KUBE.ctl(
        "exec", "--namespace=aloha-system", "deployment/aloha-operator", "--", "sh", "-c", script);
  }
}
