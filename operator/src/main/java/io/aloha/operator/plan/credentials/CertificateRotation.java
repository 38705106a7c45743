package io.aloha.operator.plan.credentials;

import io.aloha.crds.ObjectNames;
import io.aloha.operator.pki.CertificateBundle;
import io.aloha.operator.pki.CertificateIssuer;
import io.aloha.operator.pki.UnusableSecretException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Moves one mounted Secret to the certificate that it should have. Pods take a change at different
 * moments, so a change of CA has three stages, with time for each to spread: trust both, use the
 * new, drop the old.
 */
final class CertificateRotation {
  /** Twice what a kubelet takes by default, should it miss the request to refresh. */
  private static final Duration SPREADING = Duration.ofMinutes(3);

  private static final String SOURCE = "source";
  private static final String CHANGED = "changed";

  /**
   * What the Secret should come to hold.
   *
   * @param source the Secret that the certificate is copied from, or issued by
   * @param anchor the one of the trusted CAs that the certificate leads to
   * @param isMetBy whether a certificate may stay
   */
  record Goal(
      String source,
      List<X509Certificate> trusted,
      X509Certificate anchor,
      Predicate<CertificateBundle> isMetBy,
      Supplier<CertificateBundle> certificate) {}

  private final SecretChanges changes;
  private final String secret;
  private final Instant now;
  private final Optional<CertificateBundle> current;

  CertificateRotation(SecretChanges changes, String secret) {
    this.changes = changes;
    this.secret = secret;
    this.now = changes.seen.now();
    this.current = read(changes, secret);
  }

  static Optional<CertificateBundle> read(SecretChanges changes, String secret) {
    try {
      return Optional.of(CertificateBundle.read(changes.data(secret)));
    } catch (UnusableSecretException toBeReplaced) {
      return Optional.empty();
    }
  }

  Optional<CertificateBundle> current() {
    return current;
  }

  /** How long the present certificate was made to last. */
  Optional<Duration> life() {
    return current.map(
        held ->
            Duration.between(held.start(), held.expiry())
                .minus(isIssued() ? CertificateIssuer.BACKDATING : Duration.ZERO));
  }

  void pursue(Goal goal) {
    Optional<X509Certificate> anchor = current.flatMap(held -> held.anchor(now));
    if (anchor.isEmpty()) {
      replace(goal, goal.trusted(), "it held no valid certificate");
      return;
    }
    CertificateBundle held = current.orElseThrow();
    Duration life = life().orElseThrow();
    List<X509Certificate> both =
        Stream.concat(held.trusted().stream(), goal.trusted().stream()).distinct().toList();
    boolean announced = held.trusted().containsAll(goal.trusted());
    boolean due = !goal.isMetBy().test(held);
    Duration spreading = Collections.min(List.of(SPREADING, life.dividedBy(6)));
    Duration leadTime = clientsMustLearnTheCaFirst(goal) ? life.dividedBy(4) : spreading;
    if (due && anchor.get().equals(goal.anchor())) {
      replace(goal, both, "its certificate was due for renewal");
    } else if (due && announced && hasBeenUnchangedFor(leadTime)) {
      replace(goal, both, "the new CA is trusted everywhere");
    } else if (due && now.isAfter(held.expiry().minus(life.dividedBy(10)))) {
      replace(goal, both, "its certificate was about to expire");
    } else if (!announced) {
      write(held.trusting(both), "a new CA is to be trusted");
    } else if (!due && !goal.trusted().containsAll(both) && hasBeenUnchangedFor(spreading)) {
      write(held.trusting(goal.trusted()), "the old CA is no longer in use");
    }
    if (due && !anchor.get().equals(goal.anchor())) {
      changes.rotations.add(secret + " takes a certificate of the new CA once that is trusted");
    } else if (!goal.trusted().containsAll(both)) {
      changes.rotations.add(secret + " trusts the old CA until no pod can be using it");
    }
  }

  /** The operator replaces its CA unasked, and clients need time to fetch the new one. */
  private boolean clientsMustLearnTheCaFirst(Goal goal) {
    return secret.equals(ObjectNames.clientTls(changes.seen.name()))
        && isIssued()
        && goal.source().equals(ObjectNames.authority(changes.seen.name()));
  }

  private boolean isIssued() {
    return changes
        .note(secret, SOURCE)
        .equals(Optional.of(ObjectNames.authority(changes.seen.name())));
  }

  private boolean hasBeenUnchangedFor(Duration time) {
    return changes.isDelivered() && !changes.time(secret, CHANGED).plus(time).isAfter(now);
  }

  private void replace(Goal goal, List<X509Certificate> trusted, String cause) {
    changes.write(
        secret,
        cause,
        Map.of(SOURCE, goal.source(), CHANGED, now.toString()),
        () -> goal.certificate().get().trusting(trusted).data());
  }

  private void write(CertificateBundle identity, String cause) {
    changes.write(secret, cause, Map.of(CHANGED, now.toString()), identity::data);
  }
}
