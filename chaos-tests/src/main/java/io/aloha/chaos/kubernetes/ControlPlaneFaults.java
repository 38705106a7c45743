package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.ClusterUnderTest.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.aloha.chaos.tool.target.FaultContext;
import io.aloha.chaos.tool.target.TargetFrontEnd;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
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
final class ControlPlaneFaults {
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

  private ControlPlaneFaults() {}

  /** For several failure timeouts, so that no node can be waiting one out. */
  static void stopApiServer(ClusterUnderTest cluster, FaultContext context) {
    TargetFrontEnd frontEnd = cluster.serving();
    Duration outage = cluster.failureTimeout.multipliedBy(3);
    context.strike("the API server, etcd and the controllers stop", List.of());
    cluster.withKube(
        List.of("stop", "api"),
        List.of("up"),
        () -> {
          context.hold(outage);
          cluster.markers.write(() -> frontEnd);
          cluster.markers.check(() -> frontEnd, context);
          context.awaitCommits();
          require(!answers(cluster), "the API server still answers");
          context.tookEffect(
              "writes committed after " + outage.toSeconds() + " s without the API server");
        });
    awaitPass(cluster);
  }

  static void stopOperator(ClusterUnderTest cluster, FaultContext context) {
    cluster.operator.stoppedDuring(
        () -> {
          List<Member> killed = new ArrayList<>();
          for (Component component : List.of(Component.BACKEND, Component.EPOCH_MANAGER)) {
            Member victim = cluster.primary(component, context);
            context.strike(
                "forced deletion of " + victim.name() + " with the operator stopped", List.of());
            cluster.kill(victim);
            cluster.checkService(context);
            killed.add(victim);
          }
          killed.forEach(cluster::awaitReturn);
          require(cluster.operator.pods().isEmpty(), "something started the operator again");
          context.tookEffect(
              String.join(" and ", ClusterUnderTest.names(killed))
                  + " were failed over and returned with no operator");
        });
  }

  /** Open connections outlive a certificate, so a pod is restarted to need new ones. */
  static void expireCertificate(ClusterUnderTest cluster, FaultContext context) {
    List<Instant> expiry = new ArrayList<>();
    cluster.withSpec(
        "{security: {certificateLifetime: %ds}}".formatted(LIFETIME.toSeconds()),
        "{security: {certificateLifetime: null}}",
        () -> {
          ApiPolling.until(
              "a short-lived certificate",
              () -> expiry(cluster).isBefore(Instant.now().plus(LIFETIME.multipliedBy(2))));
          cluster.operator.stoppedDuring(
              () -> {
                expiry.add(expiry(cluster));
                refreshSecrets(cluster);
                context.strike(
                    "the nodes' certificate expires with the operator stopped", List.of());
                ApiPolling.until(
                    "the certificate to expire", () -> Instant.now().isAfter(expiry.get(0)));
                context.tookEffect(lockOut(cluster));
              });
          ApiPolling.until(
              "the operator to renew the certificate",
              () -> expiry(cluster).isAfter(expiry.get(0)));
        });
    ApiPolling.until(
        "a long-lived certificate",
        () -> expiry(cluster).isAfter(Instant.now().plus(Duration.ofHours(1))));
    refreshSecrets(cluster);
  }

  /** Each restored label shows that a whole pass has run. */
  static void idle(ClusterUnderTest cluster, FaultContext context) {
    awaitPass(cluster);
    Map<String, String> before =
        ApiPolling.found(
            "Kubernetes' own controllers to settle",
            () -> {
              Map<String, String> first = versions(cluster);
              context.hold(Duration.ofSeconds(2));
              return Optional.of(versions(cluster)).filter(first::equals);
            });
    int logged = operatorLog(cluster).size();
    context.strike("three passes of the operator over a settled cluster", List.of());
    for (int pass = 0; pass < 3; pass++) {
      awaitPass(cluster);
    }
    Map<String, String> changed = versions(cluster);
    changed.entrySet().removeAll(before.entrySet());
    if (!changed.isEmpty()) {
      context.violated("passes over a settled cluster changed " + changed.keySet());
    }
    operatorLog(cluster).stream()
        .skip(logged)
        .filter(
            line ->
                !line.contains("labelled " + cluster.frontEndPorts.names().get(0) + " as primary"))
        .forEach(line -> context.violated("a pass over a settled cluster did this: " + line));
    context.tookEffect("three passes ran, with " + before.size() + " objects watched");
  }

  /**
   * A write that changes nothing shows only there, but a run on a shared Kubernetes may not be
   * allowed to read it.
   */
  private static List<String> operatorLog(ClusterUnderTest cluster) {
    return cluster.access.isExclusive()
        ? cluster.operator.log().stream()
            .filter(line -> line.contains("/" + cluster.database.name() + ": "))
            .toList()
        : List.of();
  }

  private static void awaitPass(ClusterUnderTest cluster) {
    String pod = cluster.frontEndPorts.names().get(0);
    cluster.pods.patch(pod, "{metadata: {labels: {%s: null}}}".formatted(ROLE));
    ApiPolling.until(
        "the operator to restore a label",
        () -> cluster.pods.get(pod).getMetadata().getLabels().containsKey(ROLE));
  }

  private static Map<String, String> versions(ClusterUnderTest cluster) {
    Map<String, String> versions = new TreeMap<>();
    Consumer<HasMetadata> note =
        object ->
            versions.put(
                object.getKind() + " " + PodActions.name(object),
                object.getMetadata().getResourceVersion());
    note.accept(cluster.database.resource());
    PARTS.forEach(
        kind ->
            cluster
                .client
                .resources(kind)
                .withLabel(ClusterResource.LABEL, cluster.database.name())
                .list()
                .getItems()
                .forEach(note));
    return versions;
  }

  private static boolean answers(ClusterUnderTest cluster) {
    try {
      return cluster.database.findMembership().isPresent();
    } catch (KubernetesClientException stopped) {
      return false;
    }
  }

  private static String lockOut(ClusterUnderTest cluster) {
    Membership membership = cluster.database.membership();
    String name = ClusterUnderTest.peers(membership, membership.manager()).get(0).name();
    String uid = cluster.pods.get(name).getMetadata().getUid();
    cluster.pods.delete(name);
    String complaint =
        ApiPolling.found(
            name + " to find the certificate expired",
            () ->
                cluster
                    .pods
                    .find(name)
                    .filter(pod -> !pod.getMetadata().getUid().equals(uid))
                    .flatMap(
                        pod ->
                            cluster
                                .pods
                                .log(name)
                                .lines()
                                .filter(line -> line.contains("expired"))
                                .findFirst()));
    return name + " restarted and logged: " + complaint;
  }

  /** Left alone, a kubelet takes up to a minute and a half to update a mounted Secret. */
  private static void refreshSecrets(ClusterUnderTest cluster) {
    cluster
        .client
        .pods()
        .withLabel(ClusterResource.LABEL, cluster.database.name())
        .resources()
        .forEach(cluster.pods::touch);
  }

  private static Instant expiry(ClusterUnderTest cluster) {
    String pem = cluster.database.secret(cluster.database.name() + "-peer-tls", "tls.crt");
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
