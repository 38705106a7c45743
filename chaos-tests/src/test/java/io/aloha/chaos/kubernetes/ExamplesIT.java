package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.crds.AlohaBackup;
import io.aloha.crds.AlohaCluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Isolated;

/**
 * The nodes are cordoned, so no pod runs, and none looks for the buckets that the examples name.
 */
@Tag("kubernetes")
@Isolated
@Tag("long")
class ExamplesIT {
  @RegisterExtension static final TestNamespace KUBE = new TestNamespace();

  private static final Path EXAMPLES = TestNamespace.ROOT.resolve("manifests/examples");

  @Test
  void theOperatorMakesThePodsOfEveryExample() throws IOException {
    long files;
    try (Stream<Path> examples = Files.list(EXAMPLES)) {
      files = examples.count();
    }
    KUBE.withNodesCordoned(
        () -> {
          try {
            KUBE.ctl("apply", "--validate=strict", "-f", EXAMPLES.toString());
            assertThat(clusters().size() + backups().size()).isGreaterThanOrEqualTo((int) files);
            for (AlohaCluster example : clusters()) {
              ClusterHandle cluster = new ClusterHandle(KUBE, example.getMetadata().getName());
              assertThat(cluster.awaitReason("PodStuck").getMessage()).contains("Unschedulable");
            }
            eventually()
                .untilAsserted(
                    () ->
                        assertThat(backups())
                            .isNotEmpty()
                            .allMatch(
                                backup ->
                                    backup.getStatus() != null && !backup.getStatus().hasEnded()));
          } finally {
            KUBE.ctl("delete", "--ignore-not-found", "-f", EXAMPLES.toString());
            KUBE.ctl("delete", "statefulsets,deployments,jobs", "--all");
            KUBE.client().pods().delete();
          }
        });
  }

  private static List<AlohaCluster> clusters() {
    return KUBE.client().resources(AlohaCluster.class).list().getItems();
  }

  private static List<AlohaBackup> backups() {
    return KUBE.client().resources(AlohaBackup.class).list().getItems();
  }
}
