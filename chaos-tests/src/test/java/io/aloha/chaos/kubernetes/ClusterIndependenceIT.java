package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.TestNamespace.eventually;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** One broken cluster does not delay another. No node runs here. */
@Tag("kubernetes")
class ClusterIndependenceIT {
  @RegisterExtension static final TestNamespace KUBE = new TestNamespace();

  private static final String SPEC =
      "{backends: {partitions: 1, replicas: 1}, pods: {nodeSelector: {no-such-label: a}}}";
  private static final int PORT = 9443;

  /** Takes connections and never answers, until its input ends. */
  private static final String SILENT_SERVER =
      "import socket, sys; server = socket.create_server(('%s', %d)); sys.stdin.read()"
          .formatted(TestNamespace.HUB, PORT);

  /** The API server asks that server about each new part of a cluster that is named stuck. */
  private static final String WEBHOOK =
      """
      apiVersion: admissionregistration.k8s.io/v1
      kind: ValidatingWebhookConfiguration
      metadata: {name: %1$s}
      webhooks:
        - name: silent.aloha.io
          clientConfig: {url: 'https://%2$s:%3$d'}
          admissionReviewVersions: [v1]
          sideEffects: None
          timeoutSeconds: 30
          namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: %1$s}}
          matchConditions: [{name: stuck, expression: "object.metadata.name.startsWith('stuck')"}]
          rules: [{operations: [CREATE], apiGroups: [''], apiVersions: [v1], resources: ['*']}]\
      """
          .formatted(KUBE.namespace, TestNamespace.HUB, PORT);

  private final AtomicInteger rounds = new AtomicInteger();

  @Test
  void aClusterIsServedWhileTheWritesOfAnEarlierOneHang() throws IOException {
    Process server =
        new ProcessBuilder(TestNamespace.inside("python3", "-c", SILENT_SERVER)).start();
    try {
      KUBE.attempt(WEBHOOK, "create", "-f", "-").orFail();
      eventually().until(ClusterIndependenceIT::aWriteHangs);
      eventually().until(this::aLaterClusterOvertakes);
    } finally {
      server.getOutputStream().close();
      KUBE.attempt(WEBHOOK, "delete", "--ignore-not-found", "-f", "-").orFail();
    }
  }

  private static boolean aWriteHangs() {
    return KUBE.attempt(
            "", "create", "configmap", "stuck", "--dry-run=server", "--request-timeout=2s")
        .output()
        .matches("(?si).*(timeout|deadline exceeded).*");
  }

  /** A slow machine may need another round. An operator that took turns would win none. */
  private boolean aLaterClusterOvertakes() {
    ClusterHandle stuck = new ClusterHandle(KUBE, "stuck" + rounds.incrementAndGet());
    ClusterHandle well = new ClusterHandle(KUBE, "well" + rounds.get());
    stuck.apply(SPEC);
    well.apply(SPEC);
    eventually().until(() -> well.resource().getStatus() != null);
    return stuck.resource().getStatus() == null;
  }
}
