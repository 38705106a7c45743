package io.aloha.operator.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.operator.desired.PodMonitor;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ExposureTest {
  private final Scene scene = Scene.settled();

  @Test
  void onlyTheClientsPortIsOpenToAll() {
    assertThat(scene.seen().parts(NetworkPolicy.class))
        .flatMap(policy -> policy.getSpec().getIngress())
        .filteredOn(rule -> rule.getFrom().isEmpty())
        .flatMap(rule -> rule.getPorts())
        .map(port -> port.getPort().getIntVal())
        .containsExactly(6379);
    scene.spec.security.networkPolicy = false;
    assertThat(scene.remove())
        .containsExactly("NetworkPolicy bank-nodes", "NetworkPolicy bank-tasks");
  }

  @Test
  void conditionSaysWhatKeepsPrometheusFromScraping() {
    assertThat(scene.condition("Monitored")).isEqualTo("absent");
    scene.spec.monitoring.podMonitor = true;
    scene.spec.monitoring.labels = Map.of("release", "prom");
    assertThat(scene.plan()).isEqualTo(new Plan(List.of(), Verdict.READY));
    assertThat(scene.condition("Monitored")).startsWith("False NoPodMonitorCrd");
    scene.hasPodMonitors = true;
    assertThat(scene.write()).containsExactly("PodMonitor bank");
    assertThat(scene.seen().parts(PodMonitor.class).get(0).getMetadata().getLabels())
        .containsEntry("release", "prom");
    assertThat(scene.condition("Monitored")).startsWith("False NotAdmitted");
    scene.spec.monitoring.namespaces = List.of("monitoring");
    assertThat(scene.write()).containsExactly("NetworkPolicy bank-nodes");
    assertThat(scene.condition("Monitored")).startsWith("True");
    scene.spec.monitoring.podMonitor = false;
    assertThat(scene.remove()).containsExactly("PodMonitor bank");
    assertThat(scene.condition("Monitored")).isEqualTo("absent");
  }
}
