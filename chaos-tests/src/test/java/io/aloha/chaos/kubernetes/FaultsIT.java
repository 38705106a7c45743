package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.Kube.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.crds.AlohaClusterStatus;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.fabric8.kubernetes.api.model.Pod;
import java.time.Duration;
import java.util.UUID;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A cluster of the default shape serves, and keeps its data through faults. */
@Tag("kubernetes")
class FaultsIT {
  @RegisterExtension static final Kube KUBE = new Kube();

  private static final Cluster BANK = new Cluster(KUBE, "bank");

  private Redis redis;
  private Membership before;
  private String data;

  /** Eight JVMs that start on two cores can starve each other for seconds. */
  @BeforeAll
  static void apply() {
    BANK.apply("{failureTimeout: 10s}");
    KUBE.ctl("wait", "--for=condition=Ready", "alohacluster/bank", "--timeout=5m");
  }

  @BeforeEach
  void writeData() {
    BANK.awaitReady();
    redis = BANK.redis();
    data = UUID.randomUUID().toString();
    redis.fill(data);
    before = membership();
  }

  @Test
  void redisProgramsWorkThroughTheServiceWithThePassword() {
    assertThat(redis.withoutPassword("GET", "a")).startsWith("NOAUTH");
    assertThat(redis.benchmark("-t", "set,get,incr,mset", "-n", "2000", "--csv"))
        .contains("\"SET\"", "\"GET\"", "\"INCR\"", "\"MSET")
        .doesNotContainIgnoringCase("error");
    assertThat(redis.cli("GET", "counter:__rand_int__")).isEqualTo("2000");
  }

  @Test
  void labelsAndStatusMirrorTheMembership() {
    assertThat(
            KUBE.ctl(
                "get",
                "pods",
                "-o",
                "name",
                "-l",
                "aloha.io/component=backend,aloha.io/partition=1,aloha.io/role=primary"))
        .isEqualTo("pod/" + before.primary(1).name());
    assertThat(BANK.resource().getStatus().members())
        .contains(
            new AlohaClusterStatus.MemberStatus(
                "bank-fe-0", "frontend", null, "primary", "bank-fe-1"));
    assertThat(KUBE.ctl("get", "aloha", "--no-headers"))
        .containsPattern("bank +True +Complete +8/8 +2 +2 +" + before.version());
  }

  @Test
  void onlyEpochManagersHaveATokenAndItReachesOnlyTheirDocuments() {
    assertThat(BANK.pods())
        .filteredOn(
            pod ->
                pod.getSpec().getVolumes().stream()
                    .anyMatch(volume -> volume.getProjected() != null))
        .extracting(pod -> pod.getMetadata().getName())
        .containsExactly("bank-em-0", "bank-em-1");
    assertThat(managerMay("update", "configmap/bank-membership")).isTrue();
    assertThat(managerMay("update", "configmap/bank-topology")).isFalse();
    assertThat(managerMay("get", "configmap/other-membership")).isFalse();
    assertThat(managerMay("get", "secret/bank-auth")).isFalse();
  }

  /** Each restored label shows that a whole pass has run. */
  @Test
  void furtherPassesWriteNothing() {
    String[] versions = {
      "get",
      "alohaclusters,statefulsets,services,configmaps,secrets,serviceaccounts,pdb,roles,rolebindings,pvc",
      "-o",
      "jsonpath={.items[*].metadata.resourceVersion}"
    };
    String unchanged = KUBE.ctl(versions);
    int logged = KUBE.operatorLog().length();
    for (int pass = 0; pass < 3; pass++) {
      KUBE.ctl("label", "pod", "bank-fe-0", "aloha.io/role-");
      KUBE.ctl(
          "wait",
          "pod/bank-fe-0",
          "--for=jsonpath={.metadata.labels.aloha\\.io/role}=primary",
          "--timeout=120s");
    }
    assertThat(
            KUBE.operatorLog()
                .substring(logged)
                .lines()
                .filter(line -> line.contains(KUBE.namespace)))
        .isNotEmpty()
        .allMatch(line -> line.endsWith("labelled bank-fe-0 as primary"));
    assertThat(KUBE.ctl(versions)).isEqualTo(unchanged);
  }

  @Test
  void dataSurvivesTheLossOfAllPods() {
    KUBE.ctl("delete", "pods", "--all", "--force", "--grace-period=0");
    BANK.awaitReady();
    assertThat(membership().members())
        .extracting(Member::incarnation)
        .doesNotContainAnyElementsOf(before.members().stream().map(Member::incarnation).toList());
    redis.assertFilled(data);
  }

  @Test
  void primariesFailOverAndTheirPodsReturnWithoutTheOperator() {
    KUBE.withoutOperator(
        () -> {
          KUBE.withNodesCordoned(
              () -> {
                failOver(membership -> membership.primary(0));
                failOver(Membership::manager);
              });
          eventually()
              .untilAsserted(
                  () ->
                      assertThat(membership().members())
                          .hasSize(8)
                          .allMatch(member -> member.role().inSync()));
        });
  }

  @Test
  void readsAndWritesGoOnWithoutTheApiServer() {
    KUBE.withoutHost(
        "api",
        () ->
            // For longer than the failure timeout, so that no node can be waiting it out.
            eventually()
                .during(Duration.ofSeconds(15))
                .until(
                    () -> {
                      String value = UUID.randomUUID().toString();
                      assertThat(redis.cli("MSET", "a", value, "b", value)).isEqualTo("OK");
                      assertThat(redis.cli("MGET", "a", "b").lines()).containsExactly(value, value);
                      return true;
                    }));
    redis.assertFilled(data);
  }

  @Test
  void deletedVolumeIsRebuiltAndThenServesAlone() {
    Member lost = before.primary(1);
    KUBE.ctl("delete", "pvc", "data-" + lost.name(), "--wait=false");
    KUBE.ctl("delete", "pod", lost.name());
    eventually()
        .until(
            () ->
                membership().inSync(1).stream()
                    .anyMatch(
                        member ->
                            member.name().equals(lost.name())
                                && member.identity() != lost.identity()));
    KUBE.withNodesCordoned(() -> failOver(membership -> membership.primary(1)));
    assertThat(membership().primary(1).name()).isEqualTo(lost.name());
  }

  @Test
  void podsOfANodeThatIsGoneAreRebuiltOnOthers() {
    String operator =
        KUBE.client()
            .pods()
            .inNamespace("aloha-system")
            .list()
            .getItems()
            .get(0)
            .getSpec()
            .getNodeName();
    Pod replica =
        BANK.pods().stream()
            .filter(
                pod ->
                    pod.getMetadata().getName().startsWith("bank-be-")
                        && !pod.getSpec().getNodeName().equals(operator))
            .findFirst()
            .orElseThrow();
    String node = replica.getSpec().getNodeName();
    BANK.edit("{backends: {rebuildAfter: 10s}}");
    try {
      KUBE.withoutHost(
          node,
          () -> {
            BANK.awaitEvent(
                "Rebuild",
                replica.getMetadata().getName() + ", as its node " + node + " has not answered");
            BANK.awaitReady();
            assertThat(BANK.pods()).noneMatch(pod -> pod.getSpec().getNodeName().equals(node));
            redis.assertFilled(data);
          });
    } finally {
      BANK.edit("{backends: {rebuildAfter: 10m}}");
    }
  }

  @Test
  void deletedMembershipIsRebuiltAtAHigherVersion() {
    KUBE.ctl("delete", "configmap", "bank-membership");
    BANK.awaitReady();
    assertThat(membership().version()).isGreaterThan(before.version());
    assertThat(membership().clusterId()).isEqualTo(before.clusterId());
    redis.assertFilled(data);
  }

  private void failOver(Function<Membership, Member> primary) {
    String killed = primary.apply(membership()).name();
    BANK.kill(killed);
    eventually()
        .untilAsserted(() -> assertThat(primary.apply(membership()).name()).isNotEqualTo(killed));
    redis.assertFilled(data);
    redis.fill("after " + killed);
  }

  private static boolean managerMay(String verb, String object) {
    String answer =
        KUBE.attempt(
                "",
                "auth",
                "can-i",
                verb,
                object,
                "--as=system:serviceaccount:" + KUBE.namespace + ":bank-em")
            .output();
    assertThat(answer).isIn("yes", "no");
    return answer.equals("yes");
  }

  private static Membership membership() {
    return BANK.membership().orElseThrow();
  }
}
