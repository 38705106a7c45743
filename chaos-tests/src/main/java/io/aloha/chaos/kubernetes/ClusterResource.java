package io.aloha.chaos.kubernetes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aloha.cluster.document.DocumentCodec;
import io.aloha.cluster.membership.Membership;
import io.aloha.crds.AlohaCluster;
import io.aloha.crds.AlohaClusterStatus;
import io.aloha.crds.ObjectNames;
import io.fabric8.kubernetes.api.model.Condition;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.Resource;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** One AlohaCluster in the client's namespace, as the API shows it. Specs are given as YAML. */
record ClusterResource(KubernetesClient client, String name) {
  static final String LABEL = "aloha.io/cluster";

  static String yaml(String name, String spec) {
    return "apiVersion: aloha.io/v1alpha1\nkind: AlohaCluster\nmetadata: {name: '%s'}\nspec: %s\n"
        .formatted(name, spec);
  }

  void create(String spec) {
    client
        .resource(
            client.getKubernetesSerialization().unmarshal(yaml(name, spec), AlohaCluster.class))
        .create();
  }

  void edit(String specPatch) {
    PodActions.patch(client, handle(), "spec: " + specPatch);
  }

  /** Its volumes go too. */
  void remove() {
    handle().delete();
    ApiPolling.until("the pods of " + name + " to go", () -> pods().isEmpty());
    client.persistentVolumeClaims().withLabel(LABEL, name).delete();
  }

  AlohaCluster resource() {
    return handle().require();
  }

  Optional<Membership> findMembership() {
    return Optional.ofNullable(client.configMaps().withName(ObjectNames.membership(name)).get())
        .flatMap(ClusterResource::membershipIn);
  }

  static Optional<Membership> membershipIn(ConfigMap document) {
    return Optional.ofNullable(document.getData().get(DocumentCodec.MEMBERSHIP))
        .map(DocumentCodec::readMembership);
  }

  Membership membership() {
    return awaitMembership("a membership", any -> true);
  }

  Membership awaitMembership(String what, Predicate<Membership> wanted) {
    return ApiPolling.found(what, () -> findMembership().filter(wanted));
  }

  List<Pod> pods() {
    return client.pods().withLabel(LABEL, name).list().getItems();
  }

  List<PersistentVolumeClaim> claims() {
    return client.persistentVolumeClaims().withLabel(LABEL, name).list().getItems();
  }

  String secret(String secret, String key) {
    return new String(
        Base64.getDecoder().decode(client.secrets().withName(secret).require().getData().get(key)),
        UTF_8);
  }

  String password() {
    return secret(ObjectNames.passwordSecret(name), "password");
  }

  String serviceAddress() {
    return client.services().withName(name).require().getSpec().getClusterIP();
  }

  /** Only if it describes the current spec. */
  Optional<Condition> condition(String type) {
    return condition(resource(), type);
  }

  Condition awaitCondition(String type, String reason) {
    return ApiPolling.found(
        "the condition " + type + " of " + name + " to have the reason " + reason,
        () -> condition(type).filter(found -> found.getReason().equals(reason)));
  }

  /** After a fault the status may not have caught up, so it must also agree with what is there. */
  boolean isWhole() {
    AlohaCluster resource = resource();
    if (condition(resource, "Ready").filter(ready -> ready.getStatus().equals("True")).isEmpty()) {
      return false;
    }
    AlohaClusterStatus status = resource.getStatus();
    List<Pod> pods = pods();
    return findMembership().filter(now -> now.version() == status.membershipVersion()).isPresent()
        && pods.size() == status.members().size()
        && pods.stream().allMatch(PodActions::isReady);
  }

  void awaitWhole() {
    try {
      ApiPolling.until(name + " to be Ready", this::isWhole);
    } catch (IllegalStateException late) {
      throw new IllegalStateException(
          late.getMessage()
              + "; "
              + condition("Ready")
                  .map(ready -> ready.getReason() + ": " + ready.getMessage())
                  .orElse(
                      "it has no status for its spec, so check that the operator runs and watches every namespace"),
          late);
    }
  }

  /** The messages of its Events with that reason. */
  List<String> events(String reason) {
    return client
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
    ApiPolling.until(
        "an Event " + reason + " that says '" + text + "'",
        () -> events(reason).stream().anyMatch(message -> message.contains(text)));
  }

  private Resource<AlohaCluster> handle() {
    return client.resources(AlohaCluster.class).withName(name);
  }

  private static Optional<Condition> condition(AlohaCluster resource, String type) {
    return Optional.ofNullable(resource.getStatus())
        .flatMap(status -> status.condition(type))
        .filter(
            condition ->
                condition.getObservedGeneration().equals(resource.getMetadata().getGeneration()));
  }
}
