package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.coordination.v1.Lease;
import io.fabric8.kubernetes.api.model.coordination.v1.LeaseBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** One release from its install to its removal, while the kustomize base's operator is stopped. */
@Tag("kubernetes")
@Isolated
@Tag("long")
class HelmIT {
  /** The release's namespace, which it also watches. */
  @RegisterExtension static final TestNamespace KUBE = new TestNamespace();

  /** Watched only after the upgrade. */
  @RegisterExtension static final TestNamespace OTHER = new TestNamespace();

  private static final HelmCli HELM = new HelmCli(KUBE, KUBE.namespace);
  private static final ClusterHandle BANK = new ClusterHandle(KUBE, "bank");
  private static final ClusterHandle SHOP = new ClusterHandle(OTHER, "shop");
  private static final String CLUSTERS = "crd/alohaclusters.aloha.io";
  private static final String BACKUPS = "crd/alohabackups.aloha.io";
  private static final String LEASE = "aloha-operator";

  /** The operator makes every part, but no node starts. */
  private static final String PENDING =
      "{backends: {partitions: 1, replicas: 1}, pods: {nodeSelector: {no-such-label: a}}}";

  @Test
  void aReleaseIsInstalledUpgradedFailedOverAndRemoved(@TempDir Path folder) throws IOException {
    String earlierChart = chartWithAnEarlierCrd(folder);
    KUBE.withoutOperator(
        () -> {
          try {
            aStandbyIsReadyAndDoesNothing(earlierChart);
            itTakesALeaseThatRunsOutAndKeepsToItsNamespace();
            anUpgradeChangesTheCrdAndTheList();
            theStandbyTakesOverFromALeaderThatIsDeleted();
            aLeaderThatLosesItsLeaseEnds();
          } finally {
            HELM.attempt("", "uninstall", "aloha", "--ignore-not-found").orFail();
            KUBE.ctl("label", CLUSTERS, BACKUPS, "app.kubernetes.io/managed-by-", "earlier-");
            KUBE.ctl(
                "annotate",
                CLUSTERS,
                BACKUPS,
                "meta.helm.sh/release-name-",
                "meta.helm.sh/release-namespace-");
            eventually().untilAsserted(() -> assertThat(operators()).isEmpty());
          }
          assertThat(BANK.resource().isMarkedForDeletion()).isFalse();
          assertThat(BANK.pods()).isNotEmpty();
          assertThat(KUBE.ctl("get", "clusterroles", "-o", "name")).doesNotContain(KUBE.namespace);
        });
    BANK.edit("{paused: true}");
    BANK.awaitReason("Paused");
  }

  private static void aStandbyIsReadyAndDoesNothing(String chart) {
    KUBE.client().resource(leaseOfAnother()).create();
    BANK.apply(PENDING);
    SHOP.apply(PENDING);
    HELM.install(
        chart,
        "watchNamespaces: [%s]".formatted(KUBE.namespace),
        "--take-ownership",
        "--force-conflicts");
    assertThat(KUBE.ctl("get", CLUSTERS, "--show-labels")).contains("earlier=yes");
    assertThat(operators()).singleElement().matches(PodActions::isReady);
    assertThat(metrics(operators().get(0))).contains("aloha_operator_leader 0.0");
    assertThat(BANK.resource().getStatus()).isNull();
    assertThat(BANK.pods()).isEmpty();
  }

  private static void itTakesALeaseThatRunsOutAndKeepsToItsNamespace() {
    KUBE.ctl("patch", "lease", LEASE, "--type=merge", "--patch=spec: {leaseDurationSeconds: 1}");
    BANK.awaitReason("PodStuck");
    assertThat(leader()).isEqualTo(name(operators().get(0)));
    assertThat(KUBE.ctl("get", "alohacluster/bank", "-o", "jsonpath={.spec.unheardOf}"))
        .isEqualTo("filled");
    assertThat(SHOP.resource().getStatus()).isNull();
    String operator = "--as=system:serviceaccount:" + KUBE.namespace + ":aloha-operator";
    assertThat(KUBE.attempt("", "auth", "can-i", "get", "secrets", operator).output())
        .isEqualTo("yes");
    assertThat(OTHER.attempt("", "auth", "can-i", "get", "secrets", operator).output())
        .isEqualTo("no");
    assertThat(KUBE.ctl("logs", leader())).doesNotContain("Forbidden", "ERROR");
  }

  private static void anUpgradeChangesTheCrdAndTheList() {
    HELM.install(
        HelmCli.CHART,
        "{replicas: 2, logFormat: json, watchNamespaces: [%s, %s]}"
            .formatted(KUBE.namespace, OTHER.namespace));
    assertThat(KUBE.ctl("get", CLUSTERS, "--show-labels")).doesNotContain("earlier");
    SHOP.awaitReason("PodStuck");
    eventually()
        .untilAsserted(() -> assertThat(operators()).hasSize(2).allMatch(PodActions::isReady));
    assertThat(KUBE.ctl("logs", leader())).contains("\"message\":\"Leading as " + leader());
  }

  private static void theStandbyTakesOverFromALeaderThatIsDeleted() {
    String first = leader();
    Pod standby =
        operators().stream().filter(pod -> !name(pod).equals(first)).findAny().orElseThrow();
    // This gauge comes from a watch outside the reconcilers.
    BANK.edit("{backup: {to: {volume: {claimName: none}}}}");
    eventually()
        .untilAsserted(
            () ->
                assertThat(metrics(pod(first)))
                    .contains(
                        "aloha_backup_last_success_timestamp_seconds{cluster=\"bank\",namespace=\"%s\"} 0.0"
                            .formatted(KUBE.namespace)));
    assertThat(metrics(standby)).doesNotContain("aloha_backup_last_success");

    // With no node for a third pod, only the standby can follow.
    KUBE.withNodesCordoned(
        () -> {
          KUBE.ctl("delete", "pod", first);
          eventually().untilAsserted(() -> assertThat(leader()).isEqualTo(name(standby)));
          KUBE.ctl("scale", "deployment/aloha-operator", "--replicas=1");
        });
    SHOP.edit("{paused: true}");
    SHOP.awaitReason("Paused");
  }

  private static void aLeaderThatLosesItsLeaseEnds() {
    String deposed = leader();
    KUBE.ctl(
        "patch",
        "lease",
        LEASE,
        "--type=merge",
        "--patch=spec: {holderIdentity: another, leaseDurationSeconds: 3600}");
    eventually()
        .untilAsserted(
            () ->
                assertThat(KUBE.attempt("", "logs", "--previous", deposed).output())
                    .contains("lost the lease"));
  }

  /** That CRD has a field that the operator does not know, as after a rollback of its image. */
  private static String chartWithAnEarlierCrd(Path folder) throws IOException {
    Path chart = folder.resolve("chart");
    ProgramOutcome.of(List.of("cp", "-RL", HelmCli.CHART, chart.toString()), "").orFail();
    Path crd = chart.resolve("base/alohaclusters.aloha.io.yaml");
    Files.writeString(
        crd,
        Files.readString(crd)
            .replace("\nmetadata:\n", "\nmetadata:\n  labels: {earlier: 'yes'}\n")
            .replaceFirst(
                "(?m)^( +)spec:\n +properties:\n",
                "$0$1    unheardOf: {type: string, default: filled}\n"));
    return chart.toString();
  }

  private static Lease leaseOfAnother() {
    ZonedDateTime now = ZonedDateTime.now(ZoneOffset.UTC);
    return new LeaseBuilder()
        .withNewMetadata()
        .withName(LEASE)
        .endMetadata()
        .withNewSpec()
        .withHolderIdentity("another")
        .withAcquireTime(now)
        .withRenewTime(now)
        .withLeaseDurationSeconds(3600)
        .endSpec()
        .build();
  }

  private static String leader() {
    return KUBE.client().leases().withName(LEASE).require().getSpec().getHolderIdentity();
  }

  private static List<Pod> operators() {
    return KUBE.client()
        .pods()
        .withLabel("app.kubernetes.io/name", "aloha-operator")
        .list()
        .getItems();
  }

  private static Pod pod(String name) {
    return KUBE.client().pods().withName(name).require();
  }

  private static String name(Pod pod) {
    return pod.getMetadata().getName();
  }

  private static String metrics(Pod pod) {
    return KUBE.ctl(
        "get",
        "--raw=/api/v1/namespaces/%s/pods/%s:8080/proxy/q/metrics"
            .formatted(KUBE.namespace, name(pod)));
  }
}
