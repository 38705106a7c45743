package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.Stage.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.aloha.chaos.tool.target.FrontEnd;
import io.aloha.chaos.tool.target.Scene;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.ServiceAccount;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.fabric8.kubernetes.api.model.rbac.RoleBinding;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.io.ByteArrayInputStream;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The API server and the operator, when they are stopped and when they have nothing to do. */
final class ControlFaults {
  private static final String ROLE = "aloha.io/role";
  private static final Duration LIFETIME = Duration.ofSeconds(30);
  private static final List<Class<? extends HasMetadata>> PARTS =
      List.of(
          StatefulSet.class,
          Service.class,
          ConfigMap.class,
          Secret.class,
          ServiceAccount.class,
          PodDisruptionBudget.class,
          io.fabric8.kubernetes.api.model.rbac.Role.class,
          RoleBinding.class,
          NetworkPolicy.class,
          PersistentVolumeClaim.class);

  private ControlFaults() {}

  /** For several failure timeouts, so that no node can be waiting one out. */
  static void stopApiServer(Stage stage, Scene scene) {
    FrontEnd frontEnd = stage.serving();
    Duration outage = stage.failureTimeout.multipliedBy(3);
    scene.strike("the API server, etcd and the controllers stop", List.of());
    stage.withKube(
        List.of("stop", "api"),
        List.of("up"),
        () -> {
          scene.hold(outage);
          stage.markers.write(() -> frontEnd);
          stage.markers.check(() -> frontEnd, scene);
          scene.awaitCommits();
          require(!answers(stage), "the API server still answers");
          scene.tookEffect(
              "writes committed after " + outage.toSeconds() + " s without the API server");
        });
    awaitPass(stage);
  }

  static void stopOperator(Stage stage, Scene scene) {
    stage.operator.stoppedDuring(
        () -> {
          List<Member> killed = new ArrayList<>();
          for (Component component : List.of(Component.BACKEND, Component.EPOCH_MANAGER)) {
            Member victim = stage.primary(component, scene);
            scene.strike(
                "forced deletion of " + victim.name() + " with the operator stopped", List.of());
            stage.kill(victim);
            stage.checkService(scene);
            killed.add(victim);
          }
          killed.forEach(stage::awaitReturn);
          require(stage.operator.pods().isEmpty(), "something started the operator again");
          scene.tookEffect(
              String.join(" and ", Stage.names(killed))
                  + " were failed over and returned with no operator");
        });
  }

  /** Open connections outlive a certificate, so a pod is restarted to need new ones. */
  static void expireCertificate(Stage stage, Scene scene) {
    List<Instant> expiry = new ArrayList<>();
    stage.withSpec(
        "{security: {certificateLifetime: %ds}}".formatted(LIFETIME.toSeconds()),
        "{security: {certificateLifetime: null}}",
        () -> {
          Wait.until(
              "a short-lived certificate",
              () -> expiry(stage).isBefore(Instant.now().plus(LIFETIME.multipliedBy(2))));
          stage.operator.stoppedDuring(
              () -> {
                expiry.add(expiry(stage));
                refreshSecrets(stage);
                scene.strike("the nodes' certificate expires with the operator stopped", List.of());
                Wait.until("the certificate to expire", () -> Instant.now().isAfter(expiry.get(0)));
                scene.tookEffect(lockOut(stage));
              });
          Wait.until(
              "the operator to renew the certificate", () -> expiry(stage).isAfter(expiry.get(0)));
        });
    Wait.until(
        "a long-lived certificate",
        () -> expiry(stage).isAfter(Instant.now().plus(Duration.ofHours(1))));
    refreshSecrets(stage);
  }

  /** Each restored label shows that a whole pass has run. */
  static void idle(Stage stage, Scene scene) {
    awaitPass(stage);
    Map<String, String> before =
        Wait.found(
            "Kubernetes' own controllers to settle",
            () -> {
              Map<String, String> first = versions(stage);
              scene.hold(Duration.ofSeconds(2));
              return Optional.of(versions(stage)).filter(first::equals);
            });
    int logged = operatorLog(stage).size();
    scene.strike("three passes of the operator over a settled cluster", List.of());
    for (int pass = 0; pass < 3; pass++) {
      awaitPass(stage);
    }
    Map<String, String> changed = versions(stage);
    changed.entrySet().removeAll(before.entrySet());
    if (!changed.isEmpty()) {
      scene.violated("passes over a settled cluster changed " + changed.keySet());
    }
    operatorLog(stage).stream()
        .skip(logged)
        .filter(line -> !line.contains("labelled " + stage.doors.names().get(0) + " as primary"))
        .forEach(line -> scene.violated("a pass over a settled cluster did this: " + line));
    scene.tookEffect("three passes ran, with " + before.size() + " objects watched");
  }

  /** A write that changes nothing shows only there, but a guest may not be allowed to read it. */
  private static List<String> operatorLog(Stage stage) {
    return stage.site.isExclusive()
        ? stage.operator.log().stream()
            .filter(line -> line.contains("/" + stage.database.name() + ": "))
            .toList()
        : List.of();
  }

  private static void awaitPass(Stage stage) {
    String pod = stage.doors.names().get(0);
    stage.pods.patch(pod, "{metadata: {labels: {%s: null}}}".formatted(ROLE));
    Wait.until(
        "the operator to restore a label",
        () -> stage.pods.get(pod).getMetadata().getLabels().containsKey(ROLE));
  }

  private static Map<String, String> versions(Stage stage) {
    Map<String, String> versions = new TreeMap<>();
    Consumer<HasMetadata> note =
        object ->
            versions.put(
                object.getKind() + " " + Pods.name(object),
                object.getMetadata().getResourceVersion());
    note.accept(stage.database.resource());
    PARTS.forEach(
        kind ->
            stage
                .client
                .resources(kind)
                .withLabel(Database.LABEL, stage.database.name())
                .list()
                .getItems()
                .forEach(note));
    return versions;
  }

  private static boolean answers(Stage stage) {
    try {
      return stage.database.findMembership().isPresent();
    } catch (KubernetesClientException stopped) {
      return false;
    }
  }

  private static String lockOut(Stage stage) {
    Membership membership = stage.database.membership();
    String name = Stage.peers(membership, membership.manager()).get(0).name();
    String uid = stage.pods.get(name).getMetadata().getUid();
    stage.pods.delete(name);
    String complaint =
        Wait.found(
            name + " to find the certificate expired",
            () ->
                stage
                    .pods
                    .find(name)
                    .filter(pod -> !pod.getMetadata().getUid().equals(uid))
                    .flatMap(
                        pod ->
                            stage
                                .pods
                                .log(name)
                                .lines()
                                .filter(line -> line.contains("expired"))
                                .findFirst()));
    return name + " restarted and logged: " + complaint;
  }

  /** Left alone, a kubelet takes up to a minute and a half to update a mounted Secret. */
  private static void refreshSecrets(Stage stage) {
    stage
        .client
        .pods()
        .withLabel(Database.LABEL, stage.database.name())
        .resources()
        .forEach(stage.pods::touch);
  }

  private static Instant expiry(Stage stage) {
    String pem = stage.database.secret(stage.database.name() + "-peer-tls", "tls.crt");
    try {
      return ((X509Certificate)
              CertificateFactory.getInstance("X.509")
                  .generateCertificate(new ByteArrayInputStream(pem.getBytes(UTF_8))))
          .getNotAfter()
          .toInstant();
    } catch (CertificateException e) {
      throw new IllegalStateException("the operator issued a certificate that cannot be read", e);
    }
  }
}
