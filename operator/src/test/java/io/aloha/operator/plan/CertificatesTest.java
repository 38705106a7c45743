package io.aloha.operator.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.operator.observe.Hosts;
import io.aloha.operator.pki.Identity;
import io.aloha.operator.pki.Issuer;
import io.aloha.operator.pki.Usage;
import io.fabric8.kubernetes.api.model.ConfigMap;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class CertificatesTest {
  private static final String PEERS = "bank-peer-tls";
  private static final String CLIENTS = "bank-client-tls";
  private static final Duration YEAR = Duration.ofDays(365);

  private final Scene scene = Scene.settled();
  private final Keyring keyring = scene.keyring;
  private final Identity usersCa = Issuer.authority("mine", scene.now, YEAR);

  @Test
  void certificateIsRenewedAtHalfItsLifeAndThePodsAreTold() {
    Identity first = keyring.identity(PEERS);
    assertThat(after(Duration.ofDays(44))).isEmpty();
    scene.now = scene.now.plus(Duration.ofDays(1));
    assertThat(keyring.pass()).containsExactly(PEERS);
    assertThat(scene.steps(Step.Nudge.class)).hasSameSizeAs(scene.pods.values());
    keyring.pass();
    assertThat(scene.plan()).isEqualTo(new Plan(List.of(), Verdict.READY));
    assertThat(keyring.identity(PEERS).key()).isNotEqualTo(first.key());
    assertThat(scene.report().certificateExpiry())
        .isEqualTo(scene.now.plus(Duration.ofDays(90)).toString());
  }

  /** Through a CA's whole life, a pod that is one write behind can talk to one that is not. */
  @Test
  void successiveSecretsAlwaysTrustEachOther() {
    Set<X509Certificate> anchors = new HashSet<>();
    for (int week = 0; week < 230; week++) {
      Identity before = keyring.identity(PEERS);
      scene.now = scene.now.plus(Duration.ofDays(7));
      if (!keyring.pass().isEmpty()) {
        Identity now = keyring.identity(PEERS);
        assertThat(before.trusting(now.trusted()).anchor(scene.now)).isPresent();
        anchors.add(now.trusting(before.trusted()).anchor(scene.now).orElseThrow());
      }
    }
    assertThat(anchors).hasSize(2);
    assertThat(keyring.identity(PEERS).trusted()).hasSize(1);
  }

  @Test
  void newCaSignsOnlyAfterEveryKubeletHasHadTimeToFetchIt() {
    Identity first = keyring.identity(PEERS);
    keyring.secrets.remove("bank-ca");
    assertThat(keyring.settle()).containsExactly("bank-ca", PEERS);
    assertThat(keyring.identity(PEERS).trusted()).hasSize(2);
    assertThat(scene.condition("Secured")).startsWith("True Rotating");
    assertThat(after(Duration.ofMinutes(2))).isEmpty();
    scene.hosts = new Hosts(List.of(), List.of());
    assertThat(after(Duration.ofMinutes(2))).as("while nodes are lost").isEmpty();
    assertThat(keyring.identity(PEERS).chain()).isEqualTo(first.chain());
    scene.hosts = null;
    assertThat(keyring.settle()).containsExactly(PEERS);
    assertThat(keyring.identity(PEERS).trusted()).hasSize(2);
    assertThat(after(Duration.ofMinutes(3))).containsExactly(PEERS);
    assertThat(keyring.identity(PEERS).trusted()).isEqualTo(keyring.identity("bank-ca").chain());
    assertThat(scene.condition("Secured")).startsWith("True Current");
  }

  @Test
  void lostNodeDoesNotMakeTheCertificateExpire() {
    keyring.secrets.remove("bank-ca");
    scene.hosts = new Hosts(List.of(), List.of());
    keyring.settle();
    assertThat(after(Duration.ofDays(80))).isEmpty();
    assertThat(after(Duration.ofDays(2))).containsExactly(PEERS);
  }

  @Test
  void operatorThatWasDownPastEveryExpiryRenewsAtOnce() {
    scene.now = scene.now.plus(YEAR.multipliedBy(6));
    assertThat(scene.condition("Secured")).startsWith("False");
    assertThat(keyring.settle()).containsExactly("bank-ca", PEERS);
    assertThat(keyring.identity(PEERS).anchor(scene.now)).isPresent();
  }

  @Test
  void shorterLifetimeAppliesAtOnceEvenWhilePaused() {
    scene.spec.paused = true;
    scene.spec.security.certificateLifetime = "1m";
    assertThat(keyring.settle()).containsExactly(PEERS);
    assertThat(keyring.identity(PEERS).expiry()).isEqualTo(scene.now.plusSeconds(60));
    assertThat(Planner.nextPass(scene.seen(), YEAR)).hasSeconds(5);
  }

  @Test
  void usersCaTakesOverInStagesAndItsRenewalsAtOnce() {
    Identity given = supply(Usage.PEER, "any");
    scene.spec.security.peerSecret = "mine";
    keyring.settle();
    assertThat(keyring.identity(PEERS).chain()).isNotEqualTo(given.chain());
    after(Duration.ofMinutes(3));
    after(Duration.ofMinutes(3));
    assertThat(keyring.identity(PEERS)).isEqualTo(given);
    Identity renewed = supply(Usage.PEER, "any");
    keyring.settle();
    assertThat(keyring.identity(PEERS)).isEqualTo(renewed);
    assertThat(scene.write()).isEmpty();
  }

  @Test
  void unusableSecretIsNamedAndNeverReachesThePods() {
    scene.spec.security.peerSecret = "mine";
    assertRefused("does not exist");
    Map<String, String> good = supply(Usage.PEER, "any").data();
    Map<String, String> other = keyring.secrets.get(PEERS).getData();
    assertRefused(good, "tls.key", null, "has no key tls.key");
    assertRefused(good, "ca.crt", null, "has no key ca.crt");
    assertRefused(good, "tls.crt", Keyring.base64("hello"), "has no PEM certificate in tls.crt");
    assertRefused(
        good,
        "tls.key",
        Keyring.base64("-----BEGIN PRIVATE KEY-----\nAAAA\n-----END PRIVATE KEY-----\n"),
        "has a damaged private key in tls.key");
    assertRefused(good, "tls.key", other.get("tls.key"), "has a tls.key that is not the key");
    assertRefused(good, "ca.crt", other.get("ca.crt"), "has a certificate that no valid chain");
    supply(Usage.SERVER, "any");
    assertRefused("has a certificate whose usages lack");
    scene.now = scene.now.plus(Duration.ofDays(31));
    assertRefused("has a certificate that expired at 1970-01-31");
  }

  @Test
  void usersSecretCannotHaveTheNameOfTheOperators() {
    scene.spec.security.peerSecret = PEERS;
    assertThat(scene.plan().verdict().message()).endsWith("give yours another name");
  }

  @Test
  void frontEndsGetClientTlsOnlyWithACertificateForTheirName() {
    scene.spec.security.clientTls = true;
    scene.spec.security.clientSecret = "mine";
    supply(Usage.SERVER, "*.example.org");
    assertThat(scene.write()).isEmpty();
    assertRefused("has a certificate that is not for bank.shop.svc");
    scene.spec.security.clientHost = "db.example.org";
    assertThat(scene.write()).containsExactly("ConfigMap bank-client-ca", "StatefulSet bank-fe");
    assertThat(scene.seen().part(ConfigMap.class, "bank-client-ca").orElseThrow().getData())
        .isEqualTo(Map.of("ca.crt", usersCa.trustedPem()));
  }

  @Test
  void clientsGetAQuarterOfALifetimeToFetchANewCa() {
    scene.spec.security.clientTls = true;
    scene.write();
    assertThat(keyring.identity(CLIENTS).hosts()).contains("bank", "bank.shop.svc");
    keyring.secrets.remove("bank-ca");
    keyring.settle();
    assertThat(scene.write()).containsExactly("ConfigMap bank-client-ca");
    assertThat(after(Duration.ofDays(22))).doesNotContain(CLIENTS);
    assertThat(after(Duration.ofDays(1))).contains(CLIENTS);
  }

  private List<String> after(Duration time) {
    scene.now = scene.now.plus(time);
    return keyring.settle();
  }

  private Identity supply(Usage usage, String host) {
    Identity given =
        Issuer.issue(usersCa, "mine", usage, List.of(host), scene.now, Duration.ofDays(30));
    keyring.supply("mine", given.data());
    return given;
  }

  private void assertRefused(Map<String, String> good, String key, String value, String fault) {
    Map<String, String> data = new TreeMap<>(good);
    data.compute(key, (same, old) -> value);
    keyring.supply("mine", data);
    assertRefused(fault);
  }

  private void assertRefused(String fault) {
    assertThat(keyring.settle()).isEmpty();
    assertThat(List.of(scene.condition("Ready"), scene.condition("Secured")))
        .allSatisfy(
            said -> assertThat(said).startsWith("False SecretInvalid: Secret mine " + fault));
  }
}
