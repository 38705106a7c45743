package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.tool.target.ChaosFault.Promise.DELAY;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.tool.target.ChaosFault;
import io.aloha.chaos.tool.target.FaultContext;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.Member;
import io.aloha.crds.AlohaClusterStatus.LevelStatus;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/**
 * The last release's operator makes a cluster, and is then upgraded, rolled back and upgraded again
 * under the chaos tool's checked load. The resource is first edited at the end, to raise the level.
 */
@Tag("kubernetes")
@Tag("long")
@Isolated
class KubernetesUpgradeIT {
  /** Each further partition would add six restarts. {@code ProcessUpgradeIT} has several. */
  private static final int PARTITIONS = 1;

  private final OperatorRelease current = OperatorRelease.current();
  private OperatorRelease released;

  @AfterEach
  void leaveTheCurrentOperatorInstalled() {
    current.install();
  }

  @Test
  void clusterLosesNothingThroughUpgradeRollbackAndRaise(@TempDir Path folder) throws IOException {
    Path kubeconfig = TestNamespace.kubeconfig();
    released = OperatorRelease.released(folder);
    released.install();

    KubernetesChaosRun.assertSurvives(
        "upgrade",
        kubeconfig,
        KubernetesChaosRun.target(kubeconfig, PARTITIONS, this::steps),
        List.of("upgrade", "roll-back", "upgrade", "raise-level"));
  }

  private List<ChaosFault> steps(KubernetesFaultCatalog catalog) {
    return List.of(
        catalog.fault("upgrade", "the operator is upgraded", DELAY, this::upgrade),
        catalog.fault("roll-back", "the operator is rolled back", DELAY, this::rollBack),
        catalog.fault(
            "raise-level", "the spec asks for the latest level", DELAY, this::raiseLevel));
  }

  private void upgrade(ClusterUnderTest cluster, FaultContext context) {
    roll(
        cluster,
        context,
        released,
        current,
        () -> {
          LevelStatus mixed =
              awaitLevel(cluster, "to be held back", level -> !level.heldBackBy().isEmpty());
          assertThat(mixed.canRise()).isFalse();
        });
    LevelStatus upgraded =
        awaitLevel(cluster, "to be able to rise", level -> Boolean.TRUE.equals(level.canRise()));
    assertThat(upgraded.current()).isEqualTo(Levels.FIRST);
    assertThat(upgraded.heldBackBy()).isEmpty();
  }

  private void rollBack(ClusterUnderTest cluster, FaultContext context) {
    roll(cluster, context, current, released, () -> {});
  }

  /** Installs the other operator, which must restart each pod once, and one at a time. */
  private static void roll(
      ClusterUnderTest cluster,
      FaultContext context,
      OperatorRelease from,
      OperatorRelease to,
      Runnable meanwhile) {
    assertThat(images(cluster)).isNotEmpty().allMatch(from::isNodeImage);
    List<String> nodes = ClusterUnderTest.names(cluster.database.membership().members());
    String seen =
        ErrorCheckingClients.watch(
            cluster,
            context,
            () -> {
              PodRestartRecorder restarts =
                  SpecFaults.restartsDuring(
                      cluster,
                      watched -> {
                        context.strike(
                            "the operator of " + to.repository() + " is installed",
                            cluster.frontEndPorts.names());
                        to.install();
                        meanwhile.run();
                        ApiPolling.until(
                            "every pod to have the image of " + to.repository(),
                            () ->
                                images(cluster).stream().filter(to::isNodeImage).count()
                                    == nodes.size());
                        cluster.awaitWhole();
                      });
              assertThat(restarts.order()).containsExactlyInAnyOrderElementsOf(nodes);
              assertThat(restarts.overlaps()).isEmpty();
            });
    assertThat(cluster.database.membership().level()).isEqualTo(Levels.FIRST);
    assertThat(cluster.database.resource().getMetadata().getGeneration())
        .as("the resource's generation")
        .isOne();
    context.tookEffect("all " + nodes.size() + " pods changed their image; " + seen);
  }

  private void raiseLevel(ClusterUnderTest cluster, FaultContext context) {
    List<Long> before = incarnations(cluster);
    String seen =
        ErrorCheckingClients.watch(
            cluster,
            context,
            () -> {
              context.strike("spec.level becomes Latest", List.of());
              cluster.database.edit("{level: Latest}");
              cluster.awaitWhole();
            });
    assertThat(cluster.database.membership().level()).isEqualTo(Levels.NEWEST);
    assertThat(cluster.database.resource().getStatus().level().current()).isEqualTo(Levels.NEWEST);
    assertThat(incarnations(cluster)).containsExactlyInAnyOrderElementsOf(before);
    // Each replica has by now been through both releases, and they compare their data from here on.
    cluster.checkService(context);
    cluster.database.awaitCondition("ReplicasAgree", "Matching");
    assertThat(cluster.database.membership().divergences()).isEmpty();
    context.tookEffect("level " + Levels.NEWEST + " is in force; " + seen);
  }

  private static LevelStatus awaitLevel(
      ClusterUnderTest cluster, String what, Predicate<LevelStatus> wanted) {
    return ApiPolling.found(
        "the status to show the level " + what,
        () -> Optional.ofNullable(cluster.database.resource().getStatus().level()).filter(wanted));
  }

  private static List<String> images(ClusterUnderTest cluster) {
    return cluster.database.pods().stream()
        .map(pod -> pod.getSpec().getContainers().get(0).getImage())
        .toList();
  }

  private static List<Long> incarnations(ClusterUnderTest cluster) {
    return cluster.database.membership().members().stream().map(Member::incarnation).toList();
  }
}
