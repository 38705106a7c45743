package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Role;
import io.aloha.crds.AlohaCluster;
import io.aloha.crds.SpecValidation;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A small cluster with the longest name follows edits of its resource, and keeps its data. */
@Tag("kubernetes")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("long")
class SpecChangesIT {
  @RegisterExtension static final TestNamespace KUBE = new TestNamespace();

  private static final String NAME = "the-longest-name-that-a-cluster-may-have";
  private static final ClusterHandle CLUSTER = new ClusterHandle(KUBE, NAME);
  private static final String PASSWORD = "chosen by the user";

  /** The API server rewrites these quantities, which must not look like a change. */
  private static final String SPEC =
      """
      {%s, failureTimeout: 10s, history: {retention: 1s}, frontends: {replicas: 1},
       backends: {partitions: 1, storage: {size: 1024Mi}, resources: {requests: {cpu: "0.1"}}}}"""
          .formatted(ClusterHandle.CHEAP);

  private String data;

  @BeforeAll
  static void apply() {
    assertThat(SpecValidation.problems(AlohaCluster.named(NAME + "x"))).isNotEmpty();
    KUBE.ctl("create", "secret", "generic", NAME + "-auth", "--from-literal=password=" + PASSWORD);
    CLUSTER.apply(SPEC);
  }

  @BeforeEach
  void writeData() {
    CLUSTER.awaitReady();
    data = UUID.randomUUID().toString();
    CLUSTER.redis().fill(data);
  }

  @Test
  void usersOwnPasswordIsKept() {
    assertThat(CLUSTER.redis().password()).isEqualTo(PASSWORD);
  }

  @Test
  void pluginShowsTheStatusRunsACommandAndRestartsAPod() {
    Member primary = CLUSTER.membership().orElseThrow().primary(0);
    assertThat(KUBE.plugin("status", NAME).orFail())
        .containsPattern("-be-0 +2/2 +" + primary.name())
        .containsPattern("Available +True")
        .containsPattern("ReplicasAgree +True")
        .contains("level " + Levels.NEWEST + " is in force");
    ProgramOutcome keep = KUBE.plugin("keep", NAME, primary.name());
    assertThat(keep.exitCode()).isOne();
    assertThat(keep.output()).contains("no replica is disputed");
    assertThat(KUBE.plugin("cli", NAME, "GET", data + ":0").orFail())
        .isEqualTo("value of " + data + ":0");
    assertThat(KUBE.plugin("switchover", NAME, "--partition=9"))
        .isEqualTo(new ProgramOutcome(1, "kubectl aloha: " + NAME + " has no partition 9"));
    assertThat(KUBE.plugin("switchover", NAME, "--partition=0").orFail())
        .endsWith(CLUSTER.membership().orElseThrow().primary(0).name() + " is the primary");
    assertThat(CLUSTER.membership().orElseThrow().members())
        .contains(primary.withRole(Role.BACKUP));
    CLUSTER.awaitReady();
    primary = CLUSTER.membership().orElseThrow().primary(0);
    KUBE.plugin("restart", NAME, primary.name()).orFail();
    Member after = CLUSTER.membership().orElseThrow().member(primary.name()).orElseThrow();
    assertThat(after.role()).isEqualTo(Role.BACKUP);
    assertThat(after.incarnation()).isNotEqualTo(primary.incarnation());
    CLUSTER.awaitEvent("Restart", "a restart was requested");
  }

  @Test
  void hibernatedClusterWakesWithItsData() {
    CLUSTER.edit("{hibernate: true}");
    CLUSTER.awaitReason("Hibernated");
    assertThat(CLUSTER.pods()).isEmpty();
    Membership asleep = CLUSTER.membership().orElseThrow();
    assertThat(asleep.agenda().checkpoint()).isPositive();
    assertThat(asleep.inSync(0)).hasSize(2);
    CLUSTER.edit("{hibernate: false}");
    CLUSTER.awaitReady();
    CLUSTER.redis().assertFilled(data);
  }

  /** It comes late, since a size cannot be lowered again. */
  @Test
  @Order(Integer.MAX_VALUE - 1)
  void largerSizeGrowsTheClaimsWithoutARestartOnceTheClusterIsNotPaused() {
    List<Long> before = incarnations();
    CLUSTER.edit("{paused: true, backends: {storage: {size: 2Gi}}}");
    CLUSTER.awaitReason("Paused");
    assertThat(sizes()).containsOnly("1Gi");
    CLUSTER.edit("{paused: false}");
    CLUSTER.awaitReady();
    assertThat(sizes()).containsOnly("2Gi");
    assertThat(incarnations()).containsExactlyInAnyOrderElementsOf(before);
  }

  @Test
  void everyComponentScalesDownToOneAndUpAgain() {
    scale(1, 2, 1);
    scale(2, 1, 2);
  }

  @Test
  void changedSettingsApplyWithoutARestart() {
    List<Long> before = incarnations();
    CLUSTER.edit("{checkpoint: {interval: 7s}}");
    CLUSTER.awaitReady();
    assertThat(CLUSTER.membership().orElseThrow().settings().checkpointIntervalMillis())
        .isEqualTo(7_000);
    assertThat(incarnations()).containsExactlyInAnyOrderElementsOf(before);
  }

  @Test
  void clusterThatIsDeletedAndAppliedAgainWithFewerPartitionsFindsItsData() {
    CLUSTER.edit("{backends: {partitions: 2}}");
    CLUSTER.awaitReady();
    CLUSTER.delete();
    CLUSTER.apply(SPEC);
    CLUSTER.awaitReady();
    assertThat(CLUSTER.membership().orElseThrow().partitions()).isOne();
    eventually().untilAsserted(() -> assertThat(CLUSTER.claims()).hasSize(2));
    CLUSTER.redis().assertFilled(data);
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void volumesGoWithTheClusterIfTheSpecSaysSo() {
    CLUSTER.edit("{backends: {storage: {deleteWithCluster: true}}}");
    CLUSTER.awaitReady();
    assertThat(CLUSTER.claims()).isNotEmpty();
    CLUSTER.delete();
    eventually().untilAsserted(() -> assertThat(CLUSTER.claims()).isEmpty());
  }

  private void scale(int backends, int frontends, int managers) {
    CLUSTER.edit(
        "{backends: {replicas: %d}, frontends: {replicas: %d}, epochManagers: {replicas: %d}}"
            .formatted(backends, frontends, managers));
    CLUSTER.awaitReady();
    Membership membership = CLUSTER.membership().orElseThrow();
    assertThat(membership.inSync(0)).hasSize(backends);
    assertThat(membership.all(Component.FRONTEND)).hasSize(frontends);
    assertThat(membership.all(Component.EPOCH_MANAGER)).hasSize(managers);
    CLUSTER.redis().assertFilled(data);
  }

  /** Of the claims and of their template. */
  private static String[] sizes() {
    return KUBE.ctl("get", "pvc,statefulsets", "-o", "jsonpath={..requests.storage}")
        .split(" +", -1);
  }

  private static List<Long> incarnations() {
    return CLUSTER.membership().orElseThrow().members().stream().map(Member::incarnation).toList();
  }
}
