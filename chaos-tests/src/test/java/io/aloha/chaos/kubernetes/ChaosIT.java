package io.aloha.chaos.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;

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

  /** The epoch managers, who keep a node out for longer after each failure, restart in between. */
  private static final List<String> AS_OWNER =
      List.of(
          "idle",
          "freeze-backend",
          "freeze-epoch-manager",
          "freeze-frontend",
          "cut-backend",
          "cut-epoch-manager",
          "cut-frontend",
          "reuse-address",
          "reshard",
          "cut-primaries",
          "stop-operator",
          "empty-restart",
          "freeze-node",
          "template-twice",
          "cut-node",
          "expire-certificate",
          "fill-volume",
          "partition-nodes",
          "stop-api-server",
          "drain-node",
          "lose-node");

  /** By another file's name it is any Kubernetes, and the tool uses nothing but its API. */
  @Test
  void clusterSurvivesTheFaultsOfAGuest(@TempDir Path folder) throws IOException {
    run(guest(folder), AS_GUEST, "guest");
  }

  @Test
  void clusterSurvivesTheOtherFaults() {
    run(target(Kube.kubeconfig()), AS_OWNER, "owner");
  }

  @Test
  void everyFaultIsTestedAndAGuestHarmsOnlyItsNamespace(@TempDir Path folder) throws IOException {
    try (KubernetesTarget guest = guest(folder)) {
      assertThat(guest.faults())
          .extracting(Fault::name)
          .containsExactlyInAnyOrderElementsOf(
              Stream.concat(AS_GUEST.stream(), AS_OWNER.stream()).toList());
      assertThat(guest.faults())
          .filteredOn(fault -> fault.obstacle().isEmpty() && !AS_GUEST.contains(fault.name()))
          .extracting(Fault::name)
          .containsExactlyInAnyOrder("idle", "reshard", "template-twice");
    }
  }

  private static void run(KubernetesTarget target, List<String> all, String name) {
    String chosen = System.getProperty("faults");
    List<String> faults =
        chosen == null ? all : Stream.of(chosen.split(",", -1)).filter(all::contains).toList();
    Path out = Kube.ROOT.resolve("chaos-tests/target/kubernetes/chaos-" + name);
    Result result = Run.execute(target, Plan.once(SEED, faults, out), System.out);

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

  private static KubernetesTarget guest(Path folder) throws IOException {
    return target(Files.copy(Kube.kubeconfig(), folder.resolve("kubeconfig")));
  }

  private static KubernetesTarget target(Path kubeconfig) {
    return new KubernetesTarget(
        new Site(new LocalKube(Kube.ROOT), Optional.of(kubeconfig), false), FAILURE_TIMEOUT);
  }
}
