package io.aloha.operator.plan;

import io.aloha.crds.Names;
import io.aloha.crds.Security;
import io.aloha.crds.Units;
import io.aloha.operator.observe.Observation;
import io.aloha.operator.observe.Secrets;
import io.aloha.operator.pki.Identity;
import io.aloha.operator.pki.Issuer;
import io.aloha.operator.pki.UnusableSecretException;
import io.aloha.operator.pki.Usage;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides where each certificate comes from: the user's Secret, or a CA that is kept here. */
final class Certificates {
  /** A CA lasts this many certificate lifetimes, and is replaced when four are left. */
  private static final int CA_LIFETIMES = 20;

  private static final int CA_RESERVE = 4;

  private final Vault vault;
  private final Observation seen;
  private final Security security;
  private final Duration lifetime;
  private final String caSecret;

  /** As it is stored. Nothing is signed by a CA whose write may yet fail. */
  private final Optional<Identity> authority;

  Certificates(Vault vault) {
    this.vault = vault;
    this.seen = vault.seen;
    this.security = seen.spec().security;
    this.lifetime = Duration.ofSeconds(Units.millis(security.certificateLifetime) / 1_000);
    this.caSecret = Names.authority(seen.name());
    this.authority =
        Rollover.read(vault, caSecret)
            .filter(ca -> ca.certificate().getBasicConstraints() >= 0 && outlasts(ca, 1));
  }

  /** Gives the rollovers that it has planned, the peers' first. */
  List<Rollover> plan() {
    String name = seen.name();
    Rollover peers = plan(Names.peerTls(name), security.peerSecret, Usage.PEER);
    List<Rollover> all =
        security.clientTls
            ? List.of(peers, plan(Names.clientTls(name), security.clientSecret, Usage.SERVER))
            : List.of(peers);
    if (Secrets.needsAuthority(security)
        && authority.filter(ca -> outlasts(ca, CA_RESERVE)).isEmpty()) {
      vault.write(
          caSecret,
          "it held no CA with enough time left",
          Map.of(),
          () -> Issuer.authority(name, seen.now(), lifetime.multipliedBy(CA_LIFETIMES)).data());
    }
    return all;
  }

  private Rollover plan(String mounted, @Nullable String supplied, Usage usage) {
    Rollover rollover = new Rollover(vault, mounted);
    if (supplied == null) {
      authority.ifPresent(ca -> rollover.pursue(issued(ca, mounted, usage, rollover)));
      return rollover;
    }
    try {
      rollover.pursue(copied(supplied, usage));
    } catch (UnusableSecretException e) {
      vault.problems.add("Secret " + supplied + " " + e.getMessage());
    }
    return rollover;
  }

  private Rollover.Goal issued(Identity ca, String name, Usage usage, Rollover rollover) {
    List<String> hosts = hosts(usage);
    List<X509Certificate> trusted = List.of(ca.certificate());
    return new Rollover.Goal(
        caSecret,
        trusted,
        ca.certificate(),
        held ->
            held.trusting(trusted).anchor(seen.now()).isPresent()
                && held.hosts().equals(hosts)
                && rollover.life().equals(Optional.of(lifetime))
                && seen.now().isBefore(held.expiry().minus(lifetime.dividedBy(2))),
        () -> Issuer.issue(ca, name, usage, hosts, seen.now(), lifetime));
  }

  private Rollover.Goal copied(String supplied, Usage usage) throws UnusableSecretException {
    if (seen.secrets().get(supplied).isEmpty()) {
      throw new UnusableSecretException("does not exist");
    }
    Map<String, String> data = vault.data(supplied);
    Identity given = Identity.read(data);
    if (usage == Usage.PEER && data.getOrDefault(Identity.TRUSTED, "").isEmpty()) {
      throw new UnusableSecretException("has no key " + Identity.TRUSTED);
    }
    given.require(usage, seen.now());
    String host = Names.clientHost(seen.cluster());
    if (usage == Usage.SERVER && !given.bears(host)) {
      throw new UnusableSecretException(
          "has a certificate that is not for %s; add that name, or set spec.security.clientHost to one that it has"
              .formatted(host));
    }
    return new Rollover.Goal(
        supplied,
        given.trusted(),
        given.anchor(seen.now()).orElseThrow(),
        held -> held.chain().equals(given.chain()),
        () -> given);
  }

  private List<String> hosts(Usage usage) {
    String namespace = seen.cluster().getMetadata().getNamespace();
    if (usage == Usage.PEER) {
      return List.of(Names.peers(seen.name()) + "." + namespace + ".svc");
    }
    String service = seen.name() + "." + namespace;
    // The last is for a forwarded port.
    return Stream.of(
            Names.clientHost(seen.cluster()),
            seen.name(),
            service,
            service + ".svc",
            service + ".svc.cluster.local",
            "localhost")
        .distinct()
        .toList();
  }

  private boolean outlasts(Identity ca, int lifetimes) {
    return ca.expiry().isAfter(seen.now().plus(lifetime.multipliedBy(lifetimes)));
  }
}
