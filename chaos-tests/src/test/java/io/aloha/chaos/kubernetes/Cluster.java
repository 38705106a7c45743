package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.Kube.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.crds.AlohaCluster;
import io.aloha.crds.Names;
import io.aloha.crds.document.Documents;
import io.aloha.engine.membership.Membership;
import io.fabric8.kubernetes.api.model.Condition;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.readiness.Readiness;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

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
    return eventually()
        .until(
            this::ready,
            ready -> ready.filter(found -> found.getReason().equals(reason)).isPresent())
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

  void kill(String pod) {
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

  private Optional<Condition> ready() {
    AlohaCluster resource = resource();
    return Stream.ofNullable(resource.getStatus())
        .flatMap(status -> status.conditions().stream())
        .filter(
            condition ->
                condition.getType().equals("Ready")
                    && condition
                        .getObservedGeneration()
                        .equals(resource.getMetadata().getGeneration()))
        .findFirst();
  }
}
