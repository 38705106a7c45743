package io.aloha.operator.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.operator.desired.PodMonitor;
import io.aloha.operator.plan.step.ClusterPlan;
import io.aloha.operator.plan.step.ClusterReadiness;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class NetworkAndMonitorPlanningTest {
  private final ClusterFixture fixture = ClusterFixture.settled();

  @Test
  void onlyTheClientsPortIsOpenToAll() {
    assertThat(fixture.seen().objects(NetworkPolicy.class))
        .flatMap(policy -> policy.getSpec().getIngress())
        .filteredOn(rule -> rule.getFrom().isEmpty())
        .flatMap(rule -> rule.getPorts())
        .map(port -> port.getPort().getIntVal())
        .containsExactly(6379);
    fixture.spec.security.networkPolicy = false;
    assertThat(fixture.remove())
        .containsExactly("NetworkPolicy bank-nodes", "NetworkPolicy bank-tasks");
  }

  @Test
  void conditionSaysWhatKeepsPrometheusFromScraping() {
    assertThat(fixture.condition("Monitored")).isEqualTo("absent");
    fixture.spec.monitoring.podMonitor = true;
    fixture.spec.monitoring.labels = Map.of("release", "prom");
    assertThat(fixture.plan()).isEqualTo(new ClusterPlan(List.of(), ClusterReadiness.READY));
    assertThat(fixture.condition("Monitored")).startsWith("False NoPodMonitorCrd");
    fixture.hasPodMonitors = true;
    assertThat(fixture.write()).containsExactly("PodMonitor bank");
    assertThat(fixture.seen().objects(PodMonitor.class).get(0).getMetadata().getLabels())
        .containsEntry("release", "prom");
    assertThat(fixture.condition("Monitored")).startsWith("False NotAdmitted");
    fixture.spec.monitoring.namespaces = List.of("monitoring");
    assertThat(fixture.write()).containsExactly("NetworkPolicy bank-nodes");
    assertThat(fixture.condition("Monitored")).startsWith("True");
    fixture.spec.monitoring.podMonitor = false;
    assertThat(fixture.remove()).containsExactly("PodMonitor bank");
    assertThat(fixture.condition("Monitored")).isEqualTo("absent");
  }
}
