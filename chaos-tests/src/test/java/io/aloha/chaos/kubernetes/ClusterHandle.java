package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.membership.Membership;
import io.aloha.crds.AlohaCluster;
import io.fabric8.kubernetes.api.model.Condition;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.Pod;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.exceptions.JedisConnectionException;

/** One AlohaCluster, handled as its user would. */
record ClusterHandle(TestNamespace kube, String name) {
  /** A field for a spec, with which pods start sooner. */
  static final String CHEAP = "jvmOptions: [" + ClusterUnderTest.JVM_OPTIONS + "]";

  /**
   * A field for the spec of a test that fails no node. Among the other tests' JVMs a pod may get so
   * little of a core that it takes many seconds over the first command of each kind.
   */
  static final String PATIENT = "failureTimeout: 1m";

  String yaml(String spec) {
    return ClusterResource.yaml(name, spec);
  }

  void apply(String spec) {
    kube.attempt(yaml(spec), "apply", "-f", "-").orFail();
  }

  void edit(String specPatch) {
    kube.ctl("patch", "alohacluster", name, "--type=merge", "--patch=spec: " + specPatch);
  }

  /** Returns once the pods are gone too. */
  void delete() {
    kube.ctl("delete", "alohacluster", name);
    eventually().untilAsserted(() -> assertThat(pods()).isEmpty());
  }

  AlohaCluster resource() {
    return database().resource();
  }

  /** Waits until the Ready condition gives this reason for the current spec. */
  Condition awaitReason(String reason) {
    return awaitCondition("Ready", reason);
  }

  Condition awaitCondition(String type, String reason) {
    return database().awaitCondition(type, reason);
  }

  void awaitReady() {
    database().awaitWhole();
  }

  Optional<Membership> membership() {
    return database().findMembership();
  }

  List<Pod> pods() {
    return database().pods();
  }

  List<PersistentVolumeClaim> claims() {
    return database().claims();
  }

  RedisPrograms redis() {
    return new RedisPrograms(database().serviceAddress(), database().password());
  }

  /** Talks to a front end through the Service, whose routes may lag behind its pods. */
  <T> T talk(Function<Jedis, T> conversation) {
    RedisPrograms redis = redis();
    try (PodNetworkRelay relay = new PodNetworkRelay(redis.host());
        Jedis jedis =
            eventually()
                .ignoreException(JedisConnectionException.class)
                .until(
                    () -> relay.endpoint(redis.password()).connect(Duration.ofMinutes(2)),
                    Jedis::isConnected)) {
      return conversation.apply(jedis);
    }
  }

  /** The messages of the cluster's Events with that reason. */
  List<String> events(String reason) {
    return database().events(reason);
  }

  void awaitEvent(String reason, String text) {
    database().awaitEvent(reason, text);
  }

  private ClusterResource database() {
    return new ClusterResource(kube.client(), name);
  }
}
