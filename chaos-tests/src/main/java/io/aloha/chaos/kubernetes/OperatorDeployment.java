package io.aloha.chaos.kubernetes;

import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.Resource;
import java.util.List;

/** The operator's Deployment, in whichever namespace it was installed. */
record OperatorDeployment(KubernetesClient client, UndoList undo) {
  private static final String LABEL = "app.kubernetes.io/name";
  private static final String NAME = "aloha-operator";

  void stoppedDuring(Runnable body) {
    Deployment deployment = deployment();
    Resource<Deployment> handle =
        client
            .apps()
            .deployments()
            .inNamespace(deployment.getMetadata().getNamespace())
            .withName(PodActions.name(deployment));
    undo.during(
        () -> PodActions.patch(client, handle, "spec: {replicas: 0}"),
        () ->
            ApiPolling.until(
                "the operator to be scaled up again",
                () -> {
                  PodActions.patch(
                      client,
                      handle,
                      "spec: {replicas: %d}".formatted(deployment.getSpec().getReplicas()));
                  return true;
                }),
        () -> {
          ApiPolling.until("the operator to stop", () -> pods().isEmpty());
          body.run();
        });
  }

  void restart() {
    pods()
        .forEach(
            pod ->
                client
                    .pods()
                    .inNamespace(pod.getMetadata().getNamespace())
                    .withName(PodActions.name(pod))
                    .delete());
  }

  List<Pod> pods() {
    Deployment deployment = deployment();
    return client
        .pods()
        .inNamespace(deployment.getMetadata().getNamespace())
        .withLabelSelector(deployment.getSpec().getSelector())
        .list()
        .getItems();
  }

  /** The lines about this run's namespace; the others belong to other users. */
  List<String> log() {
    return wholeLog().stream().filter(line -> line.contains(client.getNamespace())).toList();
  }

  /** The state of its pods and all that they logged, which shows why it does not work. */
  String describe() {
    return client.getKubernetesSerialization().asYaml(pods()) + String.join("\n", wholeLog());
  }

  private List<String> wholeLog() {
    return pods().stream()
        .filter(pod -> PodActions.running(pod).isPresent())
        .flatMap(
            pod ->
                client
                    .pods()
                    .inNamespace(pod.getMetadata().getNamespace())
                    .withName(PodActions.name(pod))
                    .getLog()
                    .lines())
        .toList();
  }

  private Deployment deployment() {
    List<Deployment> found =
        client.apps().deployments().inAnyNamespace().withLabel(LABEL, NAME).list().getItems();
    if (found.size() != 1) {
      throw new IllegalStateException(
          "expected one Deployment with the label %s=%s, and found %d"
              .formatted(LABEL, NAME, found.size()));
    }
    return found.get(0);
  }
}
