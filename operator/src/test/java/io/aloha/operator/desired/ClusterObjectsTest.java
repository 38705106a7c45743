package io.aloha.operator.desired;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.crds.AlohaCluster;
import io.aloha.crds.NodeSet;
import io.aloha.crds.ProceduresSpec;
import io.aloha.crds.SpecUnits;
import io.aloha.crds.SpecValidation;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClusterObjectsTest {
  private final AlohaCluster cluster = AlohaCluster.named("a".repeat(40));

  @Test
  void longestNameLeavesRoomForTheRevisionLabel() {
    cluster.getSpec().backends.partitions = 256;
    assertThat(SpecValidation.problems(cluster)).isEmpty();
    assertThat(NodeSet.all(cluster.getMetadata().getName(), cluster.getSpec()))
        .allSatisfy(set -> assertThat(set.name() + "-0123456789").hasSizeLessThanOrEqualTo(63));
  }

  @Test
  void usersLabelsCannotPassForTheOperators() {
    cluster.getSpec().pods.labels =
        Map.of("team", "a", ClusterLabels.ROLE, "primary", ClusterLabels.CLUSTER, "other");
    assertThat(template().getMetadata().getLabels())
        .containsEntry("team", "a")
        .containsEntry(ClusterLabels.CLUSTER, "a".repeat(40))
        .doesNotContainKey(ClusterLabels.ROLE);
  }

  @Test
  void usersJvmOptionsComeLastAndAreNotExpanded() {
    cluster.getSpec().jvmOptions = List.of("-Dx=$(POD_IP)");
    assertThat(template().getSpec().getContainers().get(0).getEnv())
        .last()
        .extracting(EnvVar::getValue)
        .asString()
        .endsWith(" -Dx=$$(POD_IP)");
  }

  @ParameterizedTest
  @CsvSource({
    "256Mi, -Xmx67m, -XX:+UseSerialGC",
    "1Gi, -Xmx604m, -XX:+UseG1GC",
    "16Gi, -Xmx11356m, -XX:+UseG1GC"
  })
  void heapAndCollectorFollowTheMemoryLimit(String limit, String heap, String collector) {
    assertThat(NodeJvmOptions.options(true, SpecUnits.bytes(limit), List.of()))
        .contains(heap, collector);
  }

  @Test
  void onlyALargeHeapAsksForHugePages() {
    assertThat(NodeJvmOptions.options(true, 1L << 30, List.of()))
        .contains("-XX:+UseTransparentHugePages");
    assertThat(NodeJvmOptions.options(true, 512L << 20, List.of()))
        .noneMatch(option -> option.contains("Huge"));
  }

  @Test
  void usersCollectorIsTheOnlyOne() {
    assertThat(NodeJvmOptions.options(true, 1L << 30, List.of("-XX:+UseZGC")))
        .filteredOn(option -> option.endsWith("GC"))
        .containsExactly("-XX:+UseZGC");
  }

  @Test
  void proceduresChangeOnlyTheFrontEndsPods() {
    List<PodTemplateSpec> before = templates();
    cluster.getSpec().procedures = new ProceduresSpec();
    cluster.getSpec().procedures.image = "shop:1";
    assertThat(templates())
        .filteredOn(template -> !before.contains(template))
        .singleElement()
        .extracting(PodTemplateSpec::getSpec)
        .satisfies(
            pod -> {
              assertThat(pod.getContainers().get(0).getArgs())
                  .contains("--component=frontend", "--procedures=/mnt/procedures/procedures");
              assertThat(pod.getVolumes())
                  .last()
                  .extracting(volume -> volume.getImage().getReference())
                  .isEqualTo("shop:1");
            });
  }

  private PodTemplateSpec template() {
    return templates().get(0);
  }

  private List<PodTemplateSpec> templates() {
    return NodeSet.all("a", cluster.getSpec()).stream()
        .map(set -> new NodePodTemplate(cluster, set).build("node:1"))
        .toList();
  }
}
