package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.Kube.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.history.Judgement;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.aloha.engine.membership.Role;
import io.fabric8.kubernetes.client.Watch;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** One cluster goes through every kind of change while checked transactions run. */
@Tag("kubernetes")
class RollingIT {
  @RegisterExtension static final Kube KUBE = new Kube();

  private static final Cluster BANK = new Cluster(KUBE, "bank");
  private static final String NEXT_IMAGE = "localhost/aloha-node:next";
  private static final int KEYS = 10_000;

  @Test
  void clientsNoticeNoChange() {
    BANK.apply("{failureTimeout: 10s, history: {retention: 1s}}");
    BANK.awaitReady();
    String[] keys = IntStream.range(0, KEYS).mapToObj(i -> "preloaded:" + i).toArray(String[]::new);
    BANK.talk(
        jedis ->
            jedis.mset(Stream.of(keys).flatMap(key -> Stream.of(key, key)).toArray(String[]::new)));
    try (Load load = new Load(BANK)) {
      Map<String, Runnable> steps = new LinkedHashMap<>();
      steps.put("switchover", RollingIT::switchOver);
      steps.put("image update", RollingIT::updateImage);
      steps.put("partitions 2 to 3", () -> reshape(3, 2));
      steps.put("partitions 3 to 2", RollingIT::shrinkWhileTheOperatorRestarts);
      steps.put("replicas 2 to 3", () -> reshape(2, 3));
      steps.put("replicas 3 to 2", () -> reshape(2, 2));
      steps.put("failover", RollingIT::failOver);
      steps.put("node drain", RollingIT::drainThePrimarysNode);
      steps.forEach(
          (name, step) -> {
            load.during(name, step);
            List<String> values = BANK.talk(jedis -> jedis.mget(keys));
            assertThat(values).as("after " + name).isEqualTo(List.of(keys));
          });
      Judgement judgement = load.judge();
      assertThat(judgement.strictlySerializable()).as("%s", judgement).isTrue();
    }
  }

  private static void switchOver() {
    String old = membership().primary(0).name();
    assertThat(KUBE.plugin("switchover", "bank", "--partition=0").orFail())
        .endsWith(membership().primary(0).name() + " is the primary");
    assertThat(membership().member(old).orElseThrow().role()).isEqualTo(Role.BACKUP);
    BANK.awaitReady();
    BANK.awaitEvent("Switchover", old + " hands over");
  }

  private static void updateImage() {
    Membership before = membership();
    Kube.script(
            "kube",
            "",
            "tag",
            BANK.pods().get(0).getSpec().getContainers().get(0).getImage(),
            NEXT_IMAGE)
        .orFail();
    Restarts restarts = new Restarts();
    Watch watch = KUBE.client().pods().watch(restarts);
    try (watch) {
      BANK.edit("{image: '" + NEXT_IMAGE + "'}");
      BANK.awaitReady();
    }
    assertThat(restarts.overlaps()).isEmpty();
    assertThat(restarts.order()).hasSize(8);
    assertThat(BANK.pods())
        .allMatch(pod -> pod.getSpec().getContainers().get(0).getImage().equals(NEXT_IMAGE));
    for (Member primary : List.of(before.manager(), before.primary(0), before.primary(1))) {
      BANK.awaitEvent("Switchover", primary.name() + " hands over");
      BANK.awaitEvent("Restart", primary.name() + ", as its template changed");
    }
    assertThat(BANK.events("Failover")).isEmpty();
  }

  private static void reshape(int partitions, int replicas) {
    BANK.edit("{backends: {partitions: %d, replicas: %d}}".formatted(partitions, replicas));
    BANK.awaitReady();
    assertThat(membership().layout().isBalancedOver(partitions)).isTrue();
    assertThat(membership().inSync()).hasSize(partitions * replicas);
    eventually().untilAsserted(() -> assertThat(BANK.claims()).hasSize(partitions * replicas));
  }

  private static void shrinkWhileTheOperatorRestarts() {
    BANK.edit("{backends: {partitions: 2}}");
    eventually().until(() -> !membership().layout().isBalancedOver(3));
    KUBE.ctl("delete", "pods", "--all", "--namespace=aloha-system");
    reshape(2, 2);
  }

  private static void failOver() {
    String primary = membership().primary(0).name();
    BANK.crash(primary);
    BANK.awaitEvent("Failover", "took over from " + primary);
    BANK.awaitReady();
  }

  /** The volumes are bound to their nodes, so the evicted replicas return only by a rebuild. */
  private static void drainThePrimarysNode() {
    String primary = membership().primary(0).name();
    String node = KUBE.client().pods().withName(primary).require().getSpec().getNodeName();
    try {
      KUBE.ctl("drain", node, "--delete-emptydir-data", "--timeout=4m");
      BANK.edit("{backends: {rebuildAfter: 10s}}");
      BANK.awaitReady();
      assertThat(BANK.pods()).noneMatch(pod -> pod.getSpec().getNodeName().equals(node));
      BANK.awaitEvent("Rebuild", primary);
    } finally {
      KUBE.ctl("uncordon", node);
    }
  }

  private static Membership membership() {
    return BANK.membership().orElseThrow();
  }
}
