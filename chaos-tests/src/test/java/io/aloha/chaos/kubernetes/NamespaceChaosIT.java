package io.aloha.chaos.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.tool.target.ChaosFault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The chaos tool as a guest, which has only the API and harms only its own namespace. */
@Tag("kubernetes")
class NamespaceChaosIT {
  private Path kubeconfig;

  /** By another file's name it is any Kubernetes. */
  @BeforeEach
  void copyKubeconfig(@TempDir Path folder) throws IOException {
    kubeconfig = Files.copy(TestNamespace.kubeconfig(), folder.resolve("kubeconfig"));
  }

  @Test
  @Tag("long")
  void clusterSurvivesTheFaultsOfPodsAndSpecs() {
    KubernetesChaosRun.assertSurvives(
        "guest",
        kubeconfig,
        List.of(
            "switchover",
            "delete-volume",
            "delete-membership",
            "delete-all-pods",
            "impossible-resources"));
  }

  @Test
  void guestIsOfferedOnlyTheFaultsThatStayInItsNamespace() {
    try (KubernetesTarget guest = KubernetesChaosRun.target(kubeconfig)) {
      assertThat(guest.faults())
          .filteredOn(fault -> fault.obstacle().isEmpty())
          .extracting(ChaosFault::name)
          .containsExactlyInAnyOrder(
              "idle",
              "switchover",
              "delete-pod",
              "force-delete-pod",
              "delete-all-pods",
              "delete-membership",
              "delete-volume",
              "stale-return",
              "impossible-resources",
              "template-twice",
              "reshard",
              "scale",
              "longest-names");
    }
  }
}
