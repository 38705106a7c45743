package io.aloha.tools.demo;

import io.aloha.cluster.HaltException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The user's own Kubernetes. Nothing is installed on it. */
record ExistingKubernetes(Path kubeconfig) implements DemoKubernetes {
  @Override
  public DemoKubectl open() {
    if (!Files.isRegularFile(kubeconfig)) {
      throw new HaltException("the kubeconfig '" + kubeconfig + "' is not a file");
    }
    DemoKubectl kubectl = new DemoKubectl(List.of("kubectl", "--kubeconfig=" + kubeconfig));
    // Given a file that names no server, kubectl would try one of its own choosing.
    DemoKubectl.Result server =
        kubectl.attempt(
            "config", "view", "--minify", "-o", "jsonpath={.clusters[0].cluster.server}");
    if (!server.succeeded() || server.output().isEmpty()) {
      throw new HaltException(
          "the kubeconfig %s has no current context with a server. %s"
              .formatted(kubeconfig, server.error()));
    }
    if (!kubectl.findsOperator()) {
      throw new HaltException(
          ("the ALOHA operator is not installed on %s; install it with 'kubectl --kubeconfig %s apply -k manifests',"
                  + " with images that the cluster can pull (see docs/install.md)")
              .formatted(server.output(), kubeconfig));
    }
    return kubectl;
  }

  @Override
  public void close() {}
}
