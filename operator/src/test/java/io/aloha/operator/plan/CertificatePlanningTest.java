package io.aloha.operator.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.operator.observe.ObservedHosts;
import io.aloha.operator.pki.CertificateBundle;
import io.aloha.operator.pki.CertificateIssuer;
import io.aloha.operator.pki.CertificateUsage;
import io.aloha.operator.plan.step.ClusterPlan;
import io.aloha.operator.plan.step.ClusterReadiness;
import io.aloha.operator.plan.step.PlanStep;
import io.fabric8.kubernetes.api.model.ConfigMap;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class CertificatePlanningTest {
  private static final String PEERS = "bank-peer-tls";
  private static final String CLIENTS = "bank-client-tls";
  private static final Duration YEAR = Duration.ofDays(365);

  private final ClusterFixture fixture = ClusterFixture.settled();
  private final SecretsFixture secrets = fixture.secrets;
  private final CertificateBundle usersCa = CertificateIssuer.authority("mine", fixture.now, YEAR);

  @Test
  void certificateIsRenewedAtHalfItsLifeAndThePodsAreTold() {
    CertificateBundle first = secrets.identity(PEERS);
    assertThat(after(Duration.ofDays(44))).isEmpty();
    fixture.now = fixture.now.plus(Duration.ofDays(1));
    assertThat(secrets.pass()).containsExactly(PEERS);
    assertThat(fixture.steps(PlanStep.RefreshSecrets.class)).hasSameSizeAs(fixture.pods.values());
    secrets.pass();
    assertThat(fixture.plan()).isEqualTo(new ClusterPlan(List.of(), ClusterReadiness.READY));
    assertThat(secrets.identity(PEERS).key()).isNotEqualTo(first.key());
    assertThat(fixture.report().certificateExpiry())
        .isEqualTo(fixture.now.plus(Duration.ofDays(90)).toString());
  }

  /** Through a CA's whole life, a pod that is one write behind can talk to one that is not. */
  @Test
  void successiveSecretsAlwaysTrustEachOther() {
    Set<X509Certificate> anchors = new HashSet<>();
    for (int week = 0; week < 230; week++) {
      CertificateBundle before = secrets.identity(PEERS);
      fixture.now = fixture.now.plus(Duration.ofDays(7));
      if (!secrets.pass().isEmpty()) {
        CertificateBundle now = secrets.identity(PEERS);
        assertThat(before.trusting(now.trusted()).anchor(fixture.now)).isPresent();
        anchors.add(now.trusting(before.trusted()).anchor(fixture.now).orElseThrow());
      }
    }
    assertThat(anchors).hasSize(2);
    assertThat(secrets.identity(PEERS).trusted()).hasSize(1);
  }

  @Test
  void newCaSignsOnlyAfterEveryKubeletHasHadTimeToFetchIt() {
    CertificateBundle first = secrets.identity(PEERS);
    secrets.secrets.remove("bank-ca");
    assertThat(secrets.settle()).containsExactly("bank-ca", PEERS);
    assertThat(secrets.identity(PEERS).trusted()).hasSize(2);
    assertThat(fixture.condition("Secured")).startsWith("True Rotating");
    assertThat(after(Duration.ofMinutes(2))).isEmpty();
    fixture.hosts = new ObservedHosts(List.of(), List.of());
    assertThat(after(Duration.ofMinutes(2))).as("while nodes are lost").isEmpty();
    assertThat(secrets.identity(PEERS).chain()).isEqualTo(first.chain());
    fixture.hosts = null;
    assertThat(secrets.settle()).containsExactly(PEERS);
    assertThat(secrets.identity(PEERS).trusted()).hasSize(2);
    assertThat(after(Duration.ofMinutes(3))).containsExactly(PEERS);
    assertThat(secrets.identity(PEERS).trusted()).isEqualTo(secrets.identity("bank-ca").chain());
    assertThat(fixture.condition("Secured")).startsWith("True Current");
  }

  @Test
  void lostNodeDoesNotMakeTheCertificateExpire() {
    secrets.secrets.remove("bank-ca");
    fixture.hosts = new ObservedHosts(List.of(), List.of());
    secrets.settle();
    assertThat(after(Duration.ofDays(80))).isEmpty();
    assertThat(after(Duration.ofDays(2))).containsExactly(PEERS);
  }

  @Test
  void operatorThatWasDownPastEveryExpiryRenewsAtOnce() {
    fixture.now = fixture.now.plus(YEAR.multipliedBy(6));
    assertThat(fixture.condition("Secured")).startsWith("False");
    assertThat(secrets.settle()).containsExactly("bank-ca", PEERS);
    assertThat(secrets.identity(PEERS).anchor(fixture.now)).isPresent();
  }

  @Test
  void shorterLifetimeAppliesAtOnceEvenWhilePaused() {
    fixture.spec.paused = true;
    fixture.spec.security.certificateLifetime = "1m";
    assertThat(secrets.settle()).containsExactly(PEERS);
    assertThat(secrets.identity(PEERS).expiry()).isEqualTo(fixture.now.plusSeconds(60));
    assertThat(ClusterPlanner.nextPass(fixture.seen(), YEAR)).hasSeconds(5);
  }

  @Test
  void usersCaTakesOverInStagesAndItsRenewalsAtOnce() {
    CertificateBundle given = supply(CertificateUsage.PEER, "any");
    fixture.spec.security.peerSecret = "mine";
    secrets.settle();
    assertThat(secrets.identity(PEERS).chain()).isNotEqualTo(given.chain());
    after(Duration.ofMinutes(3));
    after(Duration.ofMinutes(3));
    assertThat(secrets.identity(PEERS)).isEqualTo(given);
    CertificateBundle renewed = supply(CertificateUsage.PEER, "any");
    secrets.settle();
    assertThat(secrets.identity(PEERS)).isEqualTo(renewed);
    assertThat(fixture.write()).isEmpty();
  }

  @Test
  void unusableSecretIsNamedAndNeverReachesThePods() {
    fixture.spec.security.peerSecret = "mine";
    assertRefused("does not exist");
    Map<String, String> good = supply(CertificateUsage.PEER, "any").data();
    Map<String, String> other = secrets.secrets.get(PEERS).getData();
    assertRefused(good, "tls.key", null, "has no key tls.key");
    assertRefused(good, "ca.crt", null, "has no key ca.crt");
    assertRefused(
        good, "tls.crt", SecretsFixture.base64("hello"), "has no PEM certificate in tls.crt");
    assertRefused(
        good,
        "tls.key",
        SecretsFixture.base64("-----BEGIN PRIVATE KEY-----\nAAAA\n-----END PRIVATE KEY-----\n"),
        "has a damaged private key in tls.key");
    assertRefused(good, "tls.key", other.get("tls.key"), "has a tls.key that is not the key");
    assertRefused(good, "ca.crt", other.get("ca.crt"), "has a certificate that no valid chain");
    supply(CertificateUsage.SERVER, "any");
    assertRefused("has a certificate whose usages lack");
    fixture.now = fixture.now.plus(Duration.ofDays(31));
    assertRefused("has a certificate that expired at 1970-01-31");
  }

  @Test
  void usersSecretCannotHaveTheNameOfTheOperators() {
    fixture.spec.security.peerSecret = PEERS;
    assertThat(fixture.plan().readiness().message()).endsWith("give yours another name");
  }

  @Test
  void frontEndsGetClientTlsOnlyWithACertificateForTheirName() {
    fixture.spec.security.clientTls = true;
    fixture.spec.security.clientSecret = "mine";
    supply(CertificateUsage.SERVER, "*.example.org");
    assertThat(fixture.write()).isEmpty();
    assertRefused("has a certificate that is not for bank.shop.svc");
    fixture.spec.security.clientHost = "db.example.org";
    assertThat(fixture.write()).containsExactly("ConfigMap bank-client-ca", "StatefulSet bank-fe");
    assertThat(fixture.seen().object(ConfigMap.class, "bank-client-ca").orElseThrow().getData())
        .isEqualTo(Map.of("ca.crt", usersCa.trustedPem()));
  }

  @Test
  void clientsGetAQuarterOfALifetimeToFetchANewCa() {
    fixture.spec.security.clientTls = true;
    fixture.write();
    assertThat(secrets.identity(CLIENTS).hosts()).contains("bank", "bank.shop.svc");
    secrets.secrets.remove("bank-ca");
    secrets.settle();
    assertThat(fixture.write()).containsExactly("ConfigMap bank-client-ca");
    assertThat(after(Duration.ofDays(22))).doesNotContain(CLIENTS);
    assertThat(after(Duration.ofDays(1))).contains(CLIENTS);
  }

  private List<String> after(Duration time) {
    fixture.now = fixture.now.plus(time);
    return secrets.settle();
  }

  private CertificateBundle supply(CertificateUsage usage, String host) {
    CertificateBundle given =
        CertificateIssuer.issue(
            usersCa, "mine", usage, List.of(host), fixture.now, Duration.ofDays(30));
    secrets.supply("mine", given.data());
    return given;
  }

  private void assertRefused(Map<String, String> good, String key, String value, String fault) {
    Map<String, String> data = new TreeMap<>(good);
    data.compute(key, (same, old) -> value);
    secrets.supply("mine", data);
    assertRefused(fault);
  }

  private void assertRefused(String fault) {
    assertThat(secrets.settle()).isEmpty();
    assertThat(List.of(fixture.condition("Ready"), fixture.condition("Secured")))
        .allSatisfy(
            said -> assertThat(said).startsWith("False SecretInvalid: Secret mine " + fault));
  }
}
