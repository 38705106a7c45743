package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.TestNamespace.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.server.security.ServerTrust;
import io.aloha.tools.client.FrontEndEndpoint;
import io.fabric8.kubernetes.api.model.Pod;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.exceptions.JedisConnectionException;
import redis.clients.jedis.exceptions.JedisDataException;

/** The guards of a cluster of three pods, tried from the outside. */
@Tag("kubernetes")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("long")
class SecurityIT {
  @RegisterExtension static final TestNamespace KUBE = new TestNamespace();
  @TempDir static Path folder;

  private static final ClusterHandle BANK = new ClusterHandle(KUBE, "bank");
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final String CLAIM =
      """
      apiVersion: v1
      kind: PersistentVolumeClaim
      metadata: {name: backups}
      spec: {accessModes: [ReadWriteOnce], resources: {requests: {storage: 1Gi}}}""";
  private static final String POD_MONITORS =
      """
      apiVersion: apiextensions.k8s.io/v1
      kind: CustomResourceDefinition
      metadata: {name: podmonitors.monitoring.coreos.com}
      spec:
        group: monitoring.coreos.com
        scope: Namespaced
        names: {kind: PodMonitor, plural: podmonitors}
        versions:
          - {name: v1, served: true, storage: true,
             schema: {openAPIV3Schema: {type: object, x-kubernetes-preserve-unknown-fields: true}}}""";

  /** Every password, and a line of every key, that the tests have come across. */
  private static final List<String> SECRETS = new ArrayList<>();

  private static PodNetworkRelay relay;

  @BeforeAll
  static void apply() {
    KUBE.attempt(CLAIM, "apply", "-f", "-").orFail();
    BANK.apply(
        """
        {failureTimeout: 30s, jvmOptions: [-XX:TieredStopAtLevel=1],
         backends: {partitions: 1, replicas: 1}, frontends: {replicas: 1}, epochManagers: {replicas: 1},
         security: {clientTls: true, clientSecret: mine},
         monitoring: {podMonitor: true, namespaces: [prometheus], logFormat: Json},
         backup: {to: {volume: {claimName: backups}}, continuous: true}}""");
    assertThat(BANK.awaitReason("SecretInvalid").getMessage())
        .isEqualTo("Secret mine does not exist");
    assertThat(BANK.pods()).isEmpty();
    BANK.edit("{security: {clientSecret: null}}");
    BANK.awaitReady();
    relay = new PodNetworkRelay(BANK.redis().host());
    eventually()
        .ignoreException(JedisConnectionException.class)
        .until(() -> accepts(client(password("bank-auth"))));
    noteSecrets();
  }

  @AfterAll
  static void closeRelay() {
    if (relay != null) {
      relay.close();
    }
  }

  @Test
  void clientNeedsTlsAndThePassword() throws IOException {
    FrontEndEndpoint plain = relay.endpoint(password("bank-auth"));
    assertThatThrownBy(() -> accepts(plain))
        .isInstanceOfAny(JedisConnectionException.class, JedisDataException.class);
    assertThat(accepts(client("a guess"))).isFalse();
    try (Jedis stranger = client(null).connect(PATIENCE)) {
      assertThatThrownBy(() -> stranger.get("a")).hasMessageStartingWith("NOAUTH");
    }
  }

  @Test
  void administrationNeedsItsOwnPassword() throws IOException {
    assertThat(KUBE.plugin("cli", "bank", "SLOWLOG", "RESET").output()).startsWith("NOPERM");
    assertThat(accepts(client(null).asAdmin(password("bank-auth")))).isFalse();
    assertThat(KUBE.plugin("cli", "bank", "--admin", "SLOWLOG", "RESET").output()).isEqualTo("OK");
  }

  @Test
  void policyOpensTheInternalPortsOnlyToTheClusterTheOperatorAndPrometheus() {
    String nodes =
        "{'matchExpressions':[{'key':'aloha.io/component','operator':'Exists'}],'matchLabels':{'aloha.io/cluster':'bank'}}";
    assertThat(
            KUBE.ctl("get", "networkpolicy/bank-nodes", "-o", "jsonpath={.spec}")
                .replace('"', '\''))
        .isEqualToIgnoringWhitespace(
            """
            {'ingress':[
              {'ports':[{'port':6379,'protocol':'TCP'}]},
              {'from':[{'podSelector':%s},
                       {'namespaceSelector':{'matchLabels':{'kubernetes.io/metadata.name':'aloha-system'}},
                        'podSelector':{'matchLabels':{'app.kubernetes.io/name':'aloha-operator'}}}],
               'ports':[{'port':7400,'protocol':'TCP'},{'port':8080,'protocol':'TCP'}]},
              {'from':[{'namespaceSelector':{'matchLabels':{'kubernetes.io/metadata.name':'prometheus'}}}],
               'ports':[{'port':8080,'protocol':'TCP'}]}],
             'podSelector':%s,'policyTypes':['Ingress']}"""
                .formatted(nodes, nodes));
  }

  @Test
  void onlyTheEpochManagerHasATokenAndItReachesOnlyItsDocuments() {
    BANK.awaitCondition("Archiving", "CaughtUp");
    assertThat(KUBE.client().pods().list().getItems())
        .hasSize(4)
        .filteredOn(
            pod -> pod.getSpec().getVolumes().stream().anyMatch(v -> v.getProjected() != null))
        .map(pod -> pod.getMetadata().getName())
        .containsExactly("bank-em-0");
    assertThat(KUBE.ctl("get", "pods", "-o", "jsonpath={..secretName}").split(" ", -1))
        .containsOnly("bank-peer-tls", "bank-client-tls", "bank-passwords");
    String manager = "--as=system:serviceaccount:" + KUBE.namespace + ":bank-em";
    String anyone = "--as=system:serviceaccount:" + KUBE.namespace + ":default";
    assertThat(rights(manager))
        .filteredOn(Predicate.not(rights(anyone)::contains))
        .containsExactlyInAnyOrder(
            "configmaps [] [bank-topology] [get]", "configmaps [] [bank-membership] [get update]");
  }

  @Test
  void podMonitorWaitsForItsCrdAndGoesWithTheSpec() {
    BANK.awaitCondition("Monitored", "NoPodMonitorCrd");
    KUBE.attempt(POD_MONITORS, "create", "-f", "-").orFail();
    try {
      KUBE.ctl("wait", "--for=condition=Established", "crd/podmonitors.monitoring.coreos.com");
      BANK.edit("{monitoring: {labels: {release: mine}}}");
      BANK.awaitCondition("Monitored", "PodMonitor");
      assertThat(KUBE.ctl("get", "podmonitors", "-l", "release=mine", "-o", "jsonpath={..path}"))
          .isEqualTo("/metrics");
      BANK.edit("{monitoring: {podMonitor: false}}");
      eventually().until(() -> KUBE.ctl("get", "podmonitors", "-o", "name").isEmpty());
    } finally {
      KUBE.attempt(POD_MONITORS, "delete", "-f", "-").orFail();
    }
  }

  @Test
  void nodesAndOperatorServeWhatTheAlertsGoBy() {
    assertThat(metrics(KUBE.namespace, "bank-fe-0", "/metrics"))
        .containsPattern("(?m)^aloha_ready(\\{.*})? 1");
    String expiry =
        "aloha_certificate_expiry_timestamp_seconds{cluster=\"bank\",namespace=\"%s\"} "
            .formatted(KUBE.namespace);
    List<Pod> operators = KUBE.client().pods().inNamespace("aloha-system").list().getItems();
    assertThat(operators)
        .filteredOn(PodActions::isReady)
        .flatMap(
            pod ->
                metrics("aloha-system", pod.getMetadata().getName(), "/q/metrics").lines().toList())
        .filteredOn(line -> line.startsWith(expiry))
        .map(line -> Double.valueOf(line.substring(expiry.length())).longValue())
        .containsExactly(
            Instant.parse(BANK.resource().getStatus().certificateExpiry()).getEpochSecond());
  }

  /**
   * Each transaction has a new connection, so that it meets the certificate and password of now.
   */
  @Test
  @Order(Integer.MAX_VALUE - 2)
  void caCertificatesAndPasswordsRotateWithNoErrorAndNoRestart() throws IOException {
    BANK.awaitCondition("Archiving", "CaughtUp");
    String oldPassword = password("bank-auth");
    String oldAdmin = password("bank-admin");
    String oldCa = secret("bank-ca").get("tls.crt");
    List<String> oldPeer = peerFlags("old");
    assertThat(greetPeer(60, List.of())).contains("alert");
    assertThat(greetPeer(2, oldPeer)).doesNotContain("alert");
    long version = BANK.membership().orElseThrow().version();
    AtomicLong count = new AtomicLong();

    KUBE.ctl("patch", "secret/bank-auth", "--patch=stringData: {password: the second password}");
    KUBE.ctl("delete", "secret/bank-admin");
    BANK.edit("{security: {certificateLifetime: 1m}}");
    transactUntil(oldPassword, count, () -> accepts(client("the second password")));
    KUBE.ctl("delete", "secret/bank-ca");
    transactUntil(
        oldPassword,
        count,
        () ->
            Stream.of("bank-peer-tls", "bank-client-tls")
                .noneMatch(name -> secret(name).get("ca.crt").contains(oldCa)));
    assertThat(accepts(client(null).asAdmin(oldAdmin))).isTrue();
    BANK.edit("{security: {passwordOverlap: 0s}}");
    transactUntil("the second password", count, () -> !accepts(client(oldPassword)));

    assertThat(accepts(client(null).asAdmin(oldAdmin))).isFalse();
    assertThat(accepts(client(null).asAdmin(password("bank-admin")))).isTrue();
    eventually().until(() -> greetPeer(2, oldPeer), said -> said.contains("alert"));
    assertThat(greetPeer(2, peerFlags("new"))).doesNotContain("alert");
    assertThat(BANK.membership().orElseThrow().version()).isEqualTo(version);
    assertThat(KUBE.ctl("get", "pods", "-o", "jsonpath={..restartCount}")).isEqualTo("0 0 0 0");
    BANK.awaitCondition("Archiving", "CaughtUp");
    noteSecrets();
  }

  @Test
  @Order(Integer.MAX_VALUE - 1)
  void noSecretShowsInALogAnEventAStatusOrAPod() {
    StringBuilder shown = new StringBuilder(KUBE.operatorLog());
    shown.append(KUBE.ctl("get", "alohaclusters,events,pods,configmaps", "-o", "json"));
    shown.append(KUBE.ctl("logs", "deployment/bank-archive"));
    for (String pod : List.of("bank-em-0", "bank-fe-0", "bank-be-0-0")) {
      String log = KUBE.ctl("logs", pod);
      assertThat(log).contains("\"level\":");
      shown.append(log);
    }
    assertThat(shown).contains("wrote Secret bank-passwords");
    assertThat(SECRETS).isNotEmpty().noneMatch(secret -> shown.indexOf(secret) >= 0);
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void archiverThatIsTurnedOffHasItsHoldReleased() {
    BANK.edit("{backup: null}");
    String prefix = KUBE.namespace + "/bank: deleted Job bank-release, as ";
    assertThat(eventually().until(KUBE::operatorLog, log -> log.contains(prefix)))
        .contains(prefix + "the archiver's hold is released");
  }

  private static void transactUntil(String password, AtomicLong count, Callable<Boolean> done) {
    eventually()
        .pollInterval(Duration.ofMillis(200))
        .until(
            () -> {
              try (Jedis jedis = client(password).connect(PATIENCE)) {
                assertThat(jedis.incr("count")).isEqualTo(count.incrementAndGet());
              }
              return done.call();
            });
  }

  /** It trusts what the ConfigMap holds now, as an application that mounts it would. */
  private static FrontEndEndpoint client(String password) throws IOException {
    Path authorities =
        Files.writeString(
            folder.resolve("ca.crt"),
            KUBE.client()
                .configMaps()
                .withName("bank-client-ca")
                .require()
                .getData()
                .get("ca.crt"));
    return relay
        .endpoint(password)
        .withTls(ServerTrust.of(authorities, "bank." + KUBE.namespace + ".svc"));
  }

  private static boolean accepts(FrontEndEndpoint endpoint) {
    try (Jedis jedis = endpoint.connect(PATIENCE)) {
      return jedis.ping().equals("PONG");
    } catch (JedisDataException refusal) {
      if (refusal.getMessage().startsWith("WRONGPASS")) {
        return false;
      }
      throw refusal;
    }
  }

  /**
   * What OpenSSL says of a handshake with the back end, which ends in an alert if it is refused.
   */
  private static String greetPeer(int seconds, List<String> flags) {
    String ip = KUBE.client().pods().withName("bank-be-0-0").require().getStatus().getPodIP();
    List<String> command =
        new ArrayList<>(
            TestNamespace.inside(
                "timeout",
                "" + seconds,
                "openssl",
                "s_client",
                "-quiet",
                "-connect",
                ip + ":7400"));
    command.addAll(flags);
    return eventually()
        .until(
            () -> ProgramOutcome.of(command, "").output(), said -> said.contains("bank-peer-tls"));
  }

  private static List<String> peerFlags(String name) throws IOException {
    Map<String, String> peer = secret("bank-peer-tls");
    Path file = Files.writeString(folder.resolve(name), peer.get("tls.crt") + peer.get("tls.key"));
    return List.of("-cert", file.toString());
  }

  private static String metrics(String namespace, String pod, String path) {
    return KUBE.ctl(
        "get", "--raw=/api/v1/namespaces/%s/pods/%s:8080/proxy%s".formatted(namespace, pod, path));
  }

  private static List<String> rights(String as) {
    return KUBE.ctl("auth", "can-i", "--list", as).replaceAll(" +", " ").lines().toList();
  }

  private static void noteSecrets() {
    for (String name : List.of("bank-auth", "bank-admin")) {
      SECRETS.add(password(name));
      SECRETS.add(Base64.getEncoder().encodeToString(password(name).getBytes(UTF_8)));
    }
    for (String name : List.of("bank-ca", "bank-peer-tls", "bank-client-tls")) {
      SECRETS.add(secret(name).get("tls.key").lines().skip(1).findFirst().orElseThrow());
    }
  }

  private static String password(String name) {
    return secret(name).get("password");
  }

  private static Map<String, String> secret(String name) {
    Map<String, String> data = KUBE.client().secrets().withName(name).require().getData();
    data.replaceAll((key, value) -> new String(Base64.getDecoder().decode(value), UTF_8));
    return data;
  }
}
