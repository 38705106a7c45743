package io.aloha.chaos.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.membership.Membership;
import io.aloha.crds.AlohaClusterStatus;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The README's commands give a cluster that serves, and shows what it consists of. */
@Tag("kubernetes")
class DefaultShapeIT {
  @RegisterExtension static final TestNamespace KUBE = new TestNamespace();

  private static final ClusterHandle BANK = new ClusterHandle(KUBE, "bank");

  @BeforeAll
  static void apply() {
    QuickStart.apply(KUBE);
    BANK.edit("{" + ClusterHandle.PATIENT + "}");
    QuickStart.awaitReady(KUBE);
  }

  @BeforeEach
  void awaitReady() {
    BANK.awaitReady();
  }

  @Test
  void redisProgramsWorkThroughTheServiceWithThePassword() {
    RedisPrograms redis = BANK.redis();
    redis.fill("first");
    assertThat(redis.withoutPassword("GET", "a")).startsWith("NOAUTH");
    assertThat(redis.benchmark("-t", "set,get,incr,mset", "-n", "2000", "--csv"))
        .contains("\"SET\"", "\"GET\"", "\"INCR\"", "\"MSET")
        .doesNotContainIgnoringCase("error");
    assertThat(redis.cli("GET", "counter:__rand_int__")).isEqualTo("2000");
  }

  @Test
  void labelsAndStatusMirrorTheMembership() {
    Membership before = BANK.membership().orElseThrow();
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
}
