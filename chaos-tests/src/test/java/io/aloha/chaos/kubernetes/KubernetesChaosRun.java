package io.aloha.chaos.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.report.ChaosResult;
import io.aloha.chaos.report.FaultEpisode;
import io.aloha.chaos.tool.run.ChaosPlan;
import io.aloha.chaos.tool.run.ChaosRunner;
import io.aloha.chaos.tool.target.ChaosFault;
import io.fabric8.kubernetes.api.model.Namespace;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** A run of the chaos tool as a test. Its report and logs go to target/kubernetes. */
final class KubernetesChaosRun {
  private static final long SEED = 1;

  /** Well over the default, since JVMs that start on two cores can starve their neighbours. */
  private static final Duration FAILURE_TIMEOUT = Duration.ofSeconds(5);

  /** Leaves the processors to the pods that are starting. */
  private static final int RATE = 40;

  private KubernetesChaosRun() {}

  static KubernetesTarget target(Path kubeconfig) {
    return target(kubeconfig, ClusterUnderTest.PARTITIONS, KubernetesFaultCatalog::faults);
  }

  static KubernetesTarget target(
      Path kubeconfig, int partitions, Function<KubernetesFaultCatalog, List<ChaosFault>> faults) {
    return new KubernetesTarget(
        new KubernetesAccess(
            new LocalKubeScripts(TestNamespace.ROOT), Optional.of(kubeconfig), false),
        FAILURE_TIMEOUT,
        partitions,
        faults);
  }

  /** Inflicts each fault once, in that order, and judges no timing. */
  static void assertSurvives(String name, Path kubeconfig, List<String> faults) {
    assertSurvives(name, kubeconfig, target(kubeconfig), faults);
  }

  static void assertSurvives(
      String name, Path kubeconfig, KubernetesTarget target, List<String> faults) {
    Path out = TestNamespace.ROOT.resolve("chaos-tests/target/kubernetes/chaos-" + name);
    ChaosPlan plan =
        new ChaosPlan(SEED, faults, Duration.ZERO, RATE, Duration.ZERO, out, "the test " + name);

    ChaosResult result = ChaosRunner.execute(target, plan, System.out);

    assertThat(result.problems()).isEmpty();
    assertThat(result.remarks())
        .noneMatch(
            remark -> remark.startsWith("switchover") || remark.startsWith("template-twice"));
    assertThat(result.episodes()).extracting(FaultEpisode::fault).isEqualTo(faults);
    assertThat(out.resolve("logs")).isDirectoryContaining("glob:**/bank-be-0-0.*.log");
    try (KubernetesClient client = KubernetesAccess.connect(kubeconfig, "default")) {
      assertThat(client.namespaces().list().getItems())
          .filteredOn(namespace -> target.description().contains(PodActions.name(namespace)))
          .allMatch(Namespace::isMarkedForDeletion);
    }
  }
}
