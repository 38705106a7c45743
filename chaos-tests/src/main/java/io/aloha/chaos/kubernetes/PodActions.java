package io.aloha.chaos.kubernetes;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.ExecWatch;
import io.fabric8.kubernetes.client.dsl.Resource;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.fabric8.kubernetes.client.readiness.Readiness;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** What can be done to the pods of one namespace through the API alone. */
record PodActions(KubernetesClient client) {
  private static final Duration EXEC_PATIENCE = Duration.ofSeconds(30);

  static boolean isReady(Pod pod) {
    return !pod.isMarkedForDeletion() && Readiness.isPodReady(pod);
  }

  /** Its only container, while that runs. */
  static Optional<ContainerStatus> running(Pod pod) {
    return pod.getStatus().getContainerStatuses().stream()
        .filter(status -> status.getState().getRunning() != null)
        .findFirst();
  }

  static String name(HasMetadata object) {
    return object.getMetadata().getName();
  }

  /** Merges the fields, given as YAML, into the object. */
  static void patch(KubernetesClient client, Resource<?> object, String yaml) {
    KubernetesSerialization format = client.getKubernetesSerialization();
    object.patch(
        PatchContext.of(PatchType.JSON_MERGE),
        format.asJson(format.unmarshal("---\n" + yaml, JsonNode.class)));
  }

  Optional<Pod> find(String pod) {
    return Optional.ofNullable(client.pods().withName(pod).get());
  }

  Pod get(String pod) {
    return client.pods().withName(pod).require();
  }

  String node(String pod) {
    return get(pod).getSpec().getNodeName();
  }

  String ip(String pod) {
    return get(pod).getStatus().getPodIP();
  }

  String log(String pod) {
    return client.pods().withName(pod).getLog();
  }

  void patch(String pod, String yaml) {
    patch(client, client.pods().withName(pod), yaml);
  }

  /** Any change to an object makes its controller, or a pod's kubelet, look at it again at once. */
  void touch(Resource<?> object) {
    patch(
        client,
        object,
        "{metadata: {annotations: {chaos.aloha.io/touched: '%s'}}}".formatted(Instant.now()));
  }

  void delete(String pod) {
    client.pods().withName(pod).delete();
  }

  void deleteWithVolume(String pod) {
    client.persistentVolumeClaims().withName("data-" + pod).delete();
    delete(pod);
  }

  /** False if a disruption budget forbids it. */
  boolean evict(String pod) {
    return client.pods().withName(pod).evict();
  }

  /**
   * Ends the process with no chance to hand over, and Kubernetes starts it again in the same pod.
   * From inside its container the first process cannot be sent SIGKILL, but a JVM aborts on SIGILL
   * and runs no shutdown hook. The shell dies with it.
   */
  void crash(String pod, String firstCommand) {
    exec(pod, firstCommand + "; kill -s ILL 1; sleep 60", EXEC_PATIENCE);
  }

  /** Even a forced deletion sends SIGTERM, so the process is ended first. */
  void kill(String pod) {
    crash(pod, "true");
    client.pods().withName(pod).withGracePeriod(0).delete();
  }

  /** What the script printed, if it succeeded in time. */
  Optional<String> exec(String pod, String script, Duration patience) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (ExecWatch watch =
        client
            .pods()
            .withName(pod)
            .withReadyWaitTimeout(0)
            .writingOutput(out)
            .exec("sh", "-c", script)) {
      Integer code = watch.exitCode().get(patience.toMillis(), TimeUnit.MILLISECONDS);
      return Objects.equals(code, 0) ? Optional.of(out.toString(UTF_8)) : Optional.empty();
    } catch (ExecutionException | TimeoutException e) {
      return Optional.empty();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }
}
