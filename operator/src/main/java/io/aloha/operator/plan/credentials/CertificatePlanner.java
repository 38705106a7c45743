package io.aloha.operator.plan.credentials;

import io.aloha.crds.ObjectNames;
import io.aloha.crds.SecuritySpec;
import io.aloha.crds.SpecUnits;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.observe.ObservedSecrets;
import io.aloha.operator.pki.CertificateBundle;
import io.aloha.operator.pki.CertificateIssuer;
import io.aloha.operator.pki.CertificateUsage;
import io.aloha.operator.pki.UnusableSecretException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides where each certificate comes from: the user's Secret, or a CA that is kept here. */
final class CertificatePlanner {
  /** A CA lasts this many certificate lifetimes, and is replaced when four are left. */
  private static final int CA_LIFETIMES = 20;

  private static final int CA_RESERVE = 4;

  private final SecretChanges changes;
  private final ClusterObservation seen;
  private final SecuritySpec security;
  private final Duration lifetime;
  private final String caSecret;

  /** As it is stored. Nothing is signed by a CA whose write may yet fail. */
  private final Optional<CertificateBundle> authority;

  CertificatePlanner(SecretChanges changes) {
    this.changes = changes;
    this.seen = changes.seen;
    this.security = seen.spec().security;
    this.lifetime = Duration.ofSeconds(SpecUnits.millis(security.certificateLifetime) / 1_000);
    this.caSecret = ObjectNames.authority(seen.name());
    this.authority =
        CertificateRotation.read(changes, caSecret)
            .filter(ca -> ca.certificate().getBasicConstraints() >= 0 && outlasts(ca, 1));
  }

  /** Gives the rotations that it has planned, the peers' first. */
  List<CertificateRotation> plan() {
    String name = seen.name();
    CertificateRotation peers =
        plan(ObjectNames.peerTls(name), security.peerSecret, CertificateUsage.PEER);
    List<CertificateRotation> all =
        security.clientTls
            ? List.of(
                peers,
                plan(ObjectNames.clientTls(name), security.clientSecret, CertificateUsage.SERVER))
            : List.of(peers);
    if (ObservedSecrets.needsAuthority(security)
        && authority.filter(ca -> outlasts(ca, CA_RESERVE)).isEmpty()) {
      changes.write(
          caSecret,
          "it held no CA with enough time left",
          Map.of(),
          () ->
              CertificateIssuer.authority(name, seen.now(), lifetime.multipliedBy(CA_LIFETIMES))
                  .data());
    }
    return all;
  }

  private CertificateRotation plan(
      String mounted, @Nullable String supplied, CertificateUsage usage) {
    CertificateRotation rotation = new CertificateRotation(changes, mounted);
    if (supplied == null) {
      authority.ifPresent(ca -> rotation.pursue(issued(ca, mounted, usage, rotation)));
      return rotation;
    }
    try {
      rotation.pursue(copied(supplied, usage));
    } catch (UnusableSecretException e) {
      changes.problems.add("Secret " + supplied + " " + e.getMessage());
    }
    return rotation;
  }

  private CertificateRotation.Goal issued(
      CertificateBundle ca, String name, CertificateUsage usage, CertificateRotation rotation) {
    List<String> hosts = hosts(usage);
    List<X509Certificate> trusted = List.of(ca.certificate());
    return new CertificateRotation.Goal(
        caSecret,
        trusted,
        ca.certificate(),
        held ->
            held.trusting(trusted).anchor(seen.now()).isPresent()
                && held.hosts().equals(hosts)
                && rotation.life().equals(Optional.of(lifetime))
                && seen.now().isBefore(held.expiry().minus(lifetime.dividedBy(2))),
        () -> CertificateIssuer.issue(ca, name, usage, hosts, seen.now(), lifetime));
  }

  private CertificateRotation.Goal copied(String supplied, CertificateUsage usage)
      throws UnusableSecretException {
    if (seen.secrets().get(supplied).isEmpty()) {
      throw new UnusableSecretException("does not exist");
    }
    Map<String, String> data = changes.data(supplied);
    CertificateBundle given = CertificateBundle.read(data);
    if (usage == CertificateUsage.PEER
        && data.getOrDefault(CertificateBundle.TRUSTED, "").isEmpty()) {
      throw new UnusableSecretException("has no key " + CertificateBundle.TRUSTED);
    }
    given.require(usage, seen.now());
    String host = ObjectNames.clientHost(seen.cluster());
    if (usage == CertificateUsage.SERVER && !given.bears(host)) {
      throw new UnusableSecretException(
          "has a certificate that is not for %s; add that name, or set spec.security.clientHost to one that it has"
              .formatted(host));
    }
    return new CertificateRotation.Goal(
        supplied,
        given.trusted(),
        given.anchor(seen.now()).orElseThrow(),
        held -> held.chain().equals(given.chain()),
        () -> given);
  }

  private List<String> hosts(CertificateUsage usage) {
    String namespace = seen.cluster().getMetadata().getNamespace();
    if (usage == CertificateUsage.PEER) {
      return List.of(ObjectNames.peers(seen.name()) + "." + namespace + ".svc");
    }
    String service = seen.name() + "." + namespace;
    // The last is for a forwarded port.
    return Stream.of(
            ObjectNames.clientHost(seen.cluster()),
            seen.name(),
            service,
            service + ".svc",
            service + ".svc.cluster.local",
            "localhost")
        .distinct()
        .toList();
  }

  private boolean outlasts(CertificateBundle ca, int lifetimes) {
    return ca.expiry().isAfter(seen.now().plus(lifetime.multipliedBy(lifetimes)));
  }
}
