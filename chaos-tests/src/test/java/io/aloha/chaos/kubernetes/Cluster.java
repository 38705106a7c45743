package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.Kube.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.crds.AlohaCluster;
import io.aloha.crds.Names;
import io.aloha.crds.document.Documents;
import io.aloha.engine.membership.Membership;
import io.fabric8.kubernetes.api.model.Condition;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.readiness.Readiness;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.exceptions.JedisConnectionException;

/** One AlohaCluster, handled as its user would. */
record Cluster(Kube kube, String name) {
  String yaml(String spec) {
    return "apiVersion: aloha.io/v1alpha1\nkind: AlohaCluster\nmetadata: {name: '%s'}\nspec: %s\n"
        .formatted(name, spec);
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
    return kube.client().resources(AlohaCluster.class).withName(name).require();
  }

  /** Waits until the Ready condition gives this reason for the current spec. */
  Condition awaitReason(String reason) {
    return awaitCondition("Ready", reason);
  }

  Condition awaitCondition(String type, String reason) {
    return eventually()
        .until(
            () -> condition(type),
            condition -> condition.filter(found -> found.getReason().equals(reason)).isPresent())
        .orElseThrow();
  }

  /** After a fault the status may not have caught up, so it must also agree with what is there. */
  void awaitReady() {
    eventually()
        .untilAsserted(
            () -> {
              assertThat(ready().map(Condition::getStatus)).as("%s", ready()).contains("True");
              assertThat(membership().map(Membership::version))
                  .contains(resource().getStatus().membershipVersion());
              assertThat(pods())
                  .hasSameSizeAs(resource().getStatus().members())
                  .allMatch(Cluster::isReady);
            });
  }

  static boolean isReady(Pod pod) {
    return !pod.isMarkedForDeletion() && Readiness.isPodReady(pod);
  }

  Optional<Membership> membership() {
    return Optional.ofNullable(kube.client().configMaps().withName(Names.membership(name)).get())
        .map(document -> document.getData().get(Documents.MEMBERSHIP))
        .map(Documents::readMembership);
  }

  List<Pod> pods() {
    return kube.client().pods().withLabel("aloha.io/cluster", name).list().getItems();
  }

  List<PersistentVolumeClaim> claims() {
    return kube.client()
        .persistentVolumeClaims()
        .withLabel("aloha.io/cluster", name)
        .list()
        .getItems();
  }

  /** Kills a pod's process with no warning. Kubernetes starts it again in the same pod. */
  void crash(String pod) {
    Pod found = kube.client().pods().withName(pod).require();
    Kube.script(
            "kube",
            "",
            "crash",
            found.getSpec().getNodeName(),
            found
                .getStatus()
                .getContainerStatuses()
                .get(0)
                .getContainerID()
                .replace("containerd://", ""))
        .orFail();
  }

  /** Even a forced deletion sends SIGTERM, so the process is killed first. */
  void kill(String pod) {
    crash(pod);
    kube.ctl("delete", "pod", pod, "--force", "--grace-period=0");
  }

  Redis redis() {
    String password =
        kube.client()
            .secrets()
            .withName(Names.passwordSecret(name))
            .require()
            .getData()
            .get("password");
    return new Redis(
        kube.client().services().withName(name).require().getSpec().getClusterIP(),
        new String(Base64.getDecoder().decode(password), UTF_8));
  }

  /** Talks to a front end through the Service, whose routes may lag behind its pods. */
  <T> T talk(Function<Jedis, T> conversation) {
    Redis redis = redis();
    try (Relay relay = new Relay(redis.host());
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
    return kube
        .client()
        .v1()
        .events()
        .withField("involvedObject.kind", "AlohaCluster")
        .withField("involvedObject.name", name)
        .withField("reason", reason)
        .list()
        .getItems()
        .stream()
        .map(Event::getMessage)
        .toList();
  }

  void awaitEvent(String reason, String text) {
    eventually()
        .untilAsserted(
            () -> assertThat(events(reason)).anyMatch(message -> message.contains(text)));
  }

  private Optional<Condition> ready() {
    return condition("Ready");
  }

  private Optional<Condition> condition(String type) {
    AlohaCluster resource = resource();
    return Optional.ofNullable(resource.getStatus())
        .flatMap(status -> status.condition(type))
        .filter(
            condition ->
                condition.getObservedGeneration().equals(resource.getMetadata().getGeneration()));
  }
}
