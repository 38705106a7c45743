package io.aloha.operator.plan;

import io.aloha.crds.Names;
import io.aloha.operator.desired.Parts;
import io.aloha.operator.observe.Observation;
import io.aloha.operator.pki.Identity;
import io.fabric8.kubernetes.api.model.ConfigMap;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** What one pass does and says about a cluster's passwords and certificates. */
final class Credentials {
  static final String INVALID = "SecretInvalid";

  private static final String TYPE = "Secured";

  /** Often enough for each stage of a rollover to fit into half a certificate's life. */
  private static final int PASSES_IN_A_LIFE = 12;

  private static final Duration AFTER_A_WRITE = Duration.ofSeconds(1);

  private final Observation seen;
  private final Vault vault;
  private final List<Rollover> rollovers;

  Credentials(Observation seen) {
    this.seen = seen;
    this.vault = new Vault(seen);
    Passwords.plan(vault);
    this.rollovers = new Certificates(vault).plan();
  }

  List<Step> steps() {
    List<Step> steps = new ArrayList<>(vault.writes);
    if (seen.spec().security.clientTls) {
      rollovers
          .get(1)
          .current()
          .flatMap(held -> Drift.correction(seen, new Parts(seen.cluster()).clientCa(held)))
          .ifPresent(steps::add);
    } else {
      seen.part(ConfigMap.class, Names.clientCa(seen.name()))
          .ifPresent(found -> steps.add(new Step.Remove(found, "clients use no TLS")));
    }
    steps.addAll(vault.nudges());
    return steps;
  }

  /** Whether a pod could mount all that the spec asks for. */
  boolean areMountable() {
    return vault.isStocked();
  }

  Optional<Verdict> problem() {
    return vault.problems.isEmpty()
        ? Optional.empty()
        : Optional.of(Verdict.blocked(INVALID, String.join("; ", vault.problems)));
  }

  /** No watch reports a Secret's change, or a certificate's age. */
  Duration nextPass(Duration latest) {
    if (!vault.writes.isEmpty()) {
      return AFTER_A_WRITE;
    }
    return rollovers.stream()
        .flatMap(rollover -> rollover.life().stream())
        .map(life -> life.dividedBy(PASSES_IN_A_LIFE))
        .filter(wait -> wait.compareTo(AFTER_A_WRITE) > 0 && wait.compareTo(latest) < 0)
        .min(Comparator.naturalOrder())
        .orElse(latest);
  }

  Optional<Instant> expiry() {
    return rollovers.stream()
        .flatMap(rollover -> rollover.current().stream())
        .map(Identity::expiry)
        .min(Comparator.naturalOrder());
  }

  Finding finding() {
    if (!vault.problems.isEmpty()) {
      return new Finding(TYPE, false, INVALID, String.join("; ", vault.problems));
    }
    if (!areMountable() || expiry().filter(seen.now()::isBefore).isEmpty()) {
      return new Finding(TYPE, false, "Issuing", "a certificate or password is yet to be written");
    }
    return vault.rotations.isEmpty()
        ? new Finding(TYPE, true, "Current", "its certificates and passwords are in use")
        : new Finding(TYPE, true, "Rotating", String.join("; ", vault.rotations));
  }
}
