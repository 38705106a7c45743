package io.aloha.chaos.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.rbac.ClusterRole;
import io.fabric8.kubernetes.api.model.rbac.PolicyRule;
import io.fabric8.kubernetes.api.model.rbac.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the chart renders. Nothing is installed here. */
@Tag("kubernetes")
class ChartIT {
  @RegisterExtension static final TestNamespace KUBE = new TestNamespace();

  private static final HelmCli HELM = new HelmCli(KUBE, "aloha-system");

  @Test
  void theDefaultsGiveTheKustomizeBaseWithCrdsThatAreKept() {
    Map<String, HasMetadata> base =
        HELM.objects(KUBE.ctl("kustomize", TestNamespace.ROOT.resolve("manifests").toString()));
    assertThat(base.remove("Namespace aloha-system")).isNotNull();
    base.values().stream()
        .filter(object -> object.getKind().equals("CustomResourceDefinition"))
        .forEach(crd -> crd.getMetadata().getAnnotations().put("helm.sh/resource-policy", "keep"));
    assertThat(HELM.render("{}")).isEqualTo(base);
    HELM.attempt("", "lint", "--strict", HelmCli.CHART).orFail();
  }

  @Test
  void aListLeavesOnlyTheKindsWithoutANamespaceInTheClusterRole() {
    List<PolicyRule> all =
        ((ClusterRole) HELM.render("{}").get("ClusterRole aloha-operator")).getRules();
    Map<String, HasMetadata> listed =
        new HelmCli(KUBE, "ops").render("{watchNamespaces: [a, '7'], crds: {install: false}}");
    assertThat(listed)
        .containsOnlyKeys(
            "ClusterRole aloha-operator-ops",
            "ClusterRoleBinding aloha-operator-ops",
            "Deployment ops/aloha-operator",
            "ServiceAccount ops/aloha-operator",
            "Role ops/aloha-operator-election",
            "RoleBinding ops/aloha-operator-election",
            "Role a/aloha-operator",
            "RoleBinding a/aloha-operator",
            "Role 7/aloha-operator",
            "RoleBinding 7/aloha-operator");
    assertThat(listed.toString()).doesNotContain("aloha-system");

    List<String> unscoped =
        KUBE.ctl("api-resources", "--namespaced=false", "--output=name")
            .lines()
            .map(name -> name.replaceFirst("[.].*", ""))
            .toList();
    List<PolicyRule> wide = ((ClusterRole) listed.get("ClusterRole aloha-operator-ops")).getRules();
    List<PolicyRule> narrow = ((Role) listed.get("Role a/aloha-operator")).getRules();
    assertThat(wide).flatMap(PolicyRule::getResources).isNotEmpty().isSubsetOf(unscoped);
    assertThat(narrow).flatMap(PolicyRule::getResources).doesNotContainAnyElementsOf(unscoped);
    List<PolicyRule> both = new ArrayList<>(wide);
    both.addAll(narrow);
    assertThat(both).containsExactlyInAnyOrderElementsOf(all);
  }

  @Test
  void everyValueReachesThePod() {
    Deployment deployment =
        (Deployment)
            HELM.render(
                    """
                    images: {operator: localhost/o:1, node: localhost/n:1}
                    imagePullSecrets: [{name: pull}]
                    replicas: 3
                    logFormat: json
                    resources: {limits: {memory: 1Gi}}
                    podLabels: {team: 'yes', app.kubernetes.io/name: other}
                    podAnnotations: {note: "a: {{ b }}\\nc"}
                    nodeSelector: {pool: system}
                    tolerations: [{key: system}]
                    affinity: {nodeAffinity: {}}
                    priorityClassName: high
                    """)
                .get("Deployment aloha-system/aloha-operator");
    assertThat(deployment.getSpec().getReplicas()).isEqualTo(3);
    PodTemplateSpec pod = deployment.getSpec().getTemplate();
    assertThat(pod.getMetadata().getLabels())
        .isEqualTo(Map.of("team", "yes", "app.kubernetes.io/name", "aloha-operator"));
    assertThat(pod.getMetadata().getAnnotations()).containsEntry("note", "a: {{ b }}\nc");
    assertThat(pod.getSpec().getImagePullSecrets().get(0).getName()).isEqualTo("pull");
    assertThat(pod.getSpec().getNodeSelector()).containsEntry("pool", "system");
    assertThat(pod.getSpec().getTolerations().get(0).getKey()).isEqualTo("system");
    assertThat(pod.getSpec().getAffinity().getNodeAffinity()).isNotNull();
    assertThat(pod.getSpec().getPriorityClassName()).isEqualTo("high");
    var container = pod.getSpec().getContainers().get(0);
    assertThat(container.getImage()).isEqualTo("localhost/o:1");
    assertThat(container.getResources().getLimits()).containsEntry("memory", new Quantity("1Gi"));
    assertThat(container.getEnv())
        .contains(
            new EnvVar("ALOHA_NODE_IMAGE", "localhost/n:1", null),
            new EnvVar("ALOHA_LOG_FORMAT", "json", null));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{watchNamespace: [a]} | watchNamespace",
        "{watchNamespaces: ['a,b']} | /watchNamespaces/0",
        "{replicas: two} | /replicas"
      })
  void aWrongValueIsNamed(String values, String name) {
    ProgramOutcome helm = HELM.attempt(values, "template", HelmCli.CHART, "--values=-");
    assertThat(helm.exitCode()).isNotZero();
    assertThat(helm.output()).contains("schema", name);
  }
}
