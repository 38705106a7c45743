package io.aloha.chaos.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import io.aloha.chaos.report.Episode;
import io.aloha.chaos.report.Result;
import io.aloha.chaos.tool.run.Plan;
import io.aloha.chaos.tool.run.Run;
import io.aloha.chaos.tool.target.Fault;
import io.fabric8.kubernetes.api.model.Namespace;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Every fault of the chaos tool, once. The reports and logs go to target/kubernetes. {@code
 * -Dfaults=a,b} leaves out the others.
 */
@Tag("kubernetes")
class ChaosIT {
  private static final long SEED = 1;

  /** Twice the default, since JVMs that start on two cores can starve their neighbours. */
  private static final Duration FAILURE_TIMEOUT = Duration.ofSeconds(4);

  /** Leaves the processors to the pods that are starting. */
  private static final int RATE = 60;

  private static final List<String> AS_GUEST =
      List.of(
          "switchover",
          "delete-pod",
          "force-delete-pod",
          "delete-volume",
          "delete-membership",
          "delete-all-pods",
          "stale-return",
          "impossible-resources",
          "scale",
          "longest-names");

  /** At most they hold up the operator, so they can share Kubernetes with the guest. */
  private static final List<String> ON_PODS =
      List.of(
          "idle",
          "freeze-backend",
          "freeze-epoch-manager",
          "freeze-frontend",
          "cut-backend",
          "cut-epoch-manager",
          "cut-frontend",
          "template-twice",
          "cut-primaries",
          "empty-restart",
          "fill-volume",
          "reshard");

  private static final List<String> ON_NODES =
      List.of(
          "freeze-node",
          "cut-node",
          "partition-nodes",
          "reuse-address",
          "stop-operator",
          "expire-certificate",
          "drain-node",
          "stop-api-server",
          "lose-node");

  /**
   * By another file's name it is any Kubernetes, and the tool uses nothing but its API. Two runs at
   * once save time, since each mostly waits for a pod.
   */
  @Test
  void clustersSurviveTheFaultsOfPodsAndSpecs(@TempDir Path folder) throws IOException {
    KubernetesTarget guest = guest(folder);
    CompletableFuture<Void> asGuest =
        CompletableFuture.runAsync(
            () -> run(guest, AS_GUEST, "guest"), task -> new Thread(task).start());
    assertAll(() -> run(target(Kube.kubeconfig()), ON_PODS, "pods"), asGuest::join);
  }

  @Test
  void clusterSurvivesTheFaultsOfNodesAndTheControlPlane() {
    run(target(Kube.kubeconfig()), ON_NODES, "nodes");
  }

  @Test
  void everyFaultIsTestedAndAGuestHarmsOnlyItsNamespace(@TempDir Path folder) throws IOException {
    try (KubernetesTarget guest = guest(folder)) {
      assertThat(guest.faults().stream().map(Fault::name).toList().containsAll(chosen()))
          .as("-Dfaults names only faults")
          .isTrue();
      assertThat(guest.faults())
          .extracting(Fault::name)
          .containsExactlyInAnyOrderElementsOf(
              Stream.of(AS_GUEST, ON_PODS, ON_NODES).flatMap(List::stream).toList());
      assertThat(guest.faults())
          .filteredOn(fault -> fault.obstacle().isEmpty() && !AS_GUEST.contains(fault.name()))
          .extracting(Fault::name)
          .containsExactlyInAnyOrder("idle", "reshard", "template-twice");
    }
  }

  private static void run(KubernetesTarget target, List<String> all, String name) {
    List<String> faults =
        chosen().isEmpty() ? all : chosen().stream().filter(all::contains).toList();
    if (faults.isEmpty()) {
      return;
    }
    Path out = Kube.ROOT.resolve("chaos-tests/target/kubernetes/chaos-" + name);
    Plan plan = new Plan(SEED, faults, Duration.ZERO, RATE, Duration.ZERO, out, "ChaosIT, " + name);
    Result result = Run.execute(target, plan, System.out);

    assertThat(result.problems()).isEmpty();
    assertThat(result.remarks())
        .noneMatch(
            remark -> remark.startsWith("switchover") || remark.startsWith("template-twice"));
    assertThat(result.episodes()).extracting(Episode::fault).isEqualTo(faults);
    assertThat(out.resolve("logs")).isDirectoryContaining("glob:**/bank-be-0-0.*.log");
    try (KubernetesClient client = Site.connect(Kube.kubeconfig(), "default")) {
      assertThat(client.namespaces().list().getItems())
          .filteredOn(namespace -> target.description().contains(Pods.name(namespace)))
          .allMatch(Namespace::isMarkedForDeletion);
    }
  }

  private static List<String> chosen() {
    return Stream.of(System.getProperty("faults", "").split(",", -1))
        .filter(name -> !name.isEmpty())
        .toList();
  }

  private static KubernetesTarget guest(Path folder) throws IOException {
    return target(Files.copy(Kube.kubeconfig(), folder.resolve("kubeconfig")));
  }

  private static KubernetesTarget target(Path kubeconfig) {
    return new KubernetesTarget(
        new Site(new LocalKube(Kube.ROOT), Optional.of(kubeconfig), false), FAILURE_TIMEOUT);
  }
}
