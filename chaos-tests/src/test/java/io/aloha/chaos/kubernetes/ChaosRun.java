package io.aloha.chaos.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.report.Episode;
import io.aloha.chaos.report.Result;
import io.aloha.chaos.tool.run.Plan;
import io.aloha.chaos.tool.run.Run;
import io.fabric8.kubernetes.api.model.Namespace;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** A run of the chaos tool as a test. Its report and logs go to target/kubernetes. */
final class ChaosRun {
  private static final long SEED = 1;

  /** Well over the default, since JVMs that start on two cores can starve their neighbours. */
  private static final Duration FAILURE_TIMEOUT = Duration.ofSeconds(5);

  /** Leaves the processors to the pods that are starting. */
  private static final int RATE = 40;

  private ChaosRun() {}

  static KubernetesTarget target(Path kubeconfig) {
    return new KubernetesTarget(
        new Site(new LocalKube(Kube.ROOT), Optional.of(kubeconfig), false), FAILURE_TIMEOUT);
  }

  /** Inflicts each fault once, in that order, and judges no timing. */
  static void assertSurvives(String name, Path kubeconfig, List<String> faults) {
    KubernetesTarget target = target(kubeconfig);
    Path out = Kube.ROOT.resolve("chaos-tests/target/kubernetes/chaos-" + name);
    Plan plan = new Plan(SEED, faults, Duration.ZERO, RATE, Duration.ZERO, out, "the test " + name);

    Result result = Run.execute(target, plan, System.out);

    assertThat(result.problems()).isEmpty();
    assertThat(result.remarks())
        .noneMatch(
            remark -> remark.startsWith("switchover") || remark.startsWith("template-twice"));
    assertThat(result.episodes()).extracting(Episode::fault).isEqualTo(faults);
    assertThat(out.resolve("logs")).isDirectoryContaining("glob:**/bank-be-0-0.*.log");
    try (KubernetesClient client = Site.connect(kubeconfig, "default")) {
      assertThat(client.namespaces().list().getItems())
          .filteredOn(namespace -> target.description().contains(Pods.name(namespace)))
          .allMatch(Namespace::isMarkedForDeletion);
    }
  }
}
