package io.aloha.operator.plan.credentials;

import io.aloha.crds.ObjectNames;
import io.aloha.operator.desired.ClusterObjects;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.pki.CertificateBundle;
import io.aloha.operator.plan.step.ClusterReadiness;
import io.aloha.operator.plan.step.ConditionValue;
import io.aloha.operator.plan.step.ObjectDrift;
import io.aloha.operator.plan.step.PlanStep;
import io.fabric8.kubernetes.api.model.ConfigMap;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** What one pass does and says about a cluster's passwords and certificates. */
public final class CredentialsPlanner {
  public static final String INVALID = "SecretInvalid";

  private static final String TYPE = "Secured";

  /** Often enough for each stage of a rotation to fit into half a certificate's life. */
  private static final int PASSES_IN_A_LIFE = 12;

  private static final Duration AFTER_A_WRITE = Duration.ofSeconds(1);

  private final ClusterObservation seen;
  private final SecretChanges changes;
  private final List<CertificateRotation> rotations;

  public CredentialsPlanner(ClusterObservation seen) {
    this.seen = seen;
    this.changes = new SecretChanges(seen);
    PasswordPlanner.plan(changes);
    this.rotations = new CertificatePlanner(changes).plan();
  }

  public List<PlanStep> steps() {
    List<PlanStep> steps = new ArrayList<>(changes.writes);
    if (seen.spec().security.clientTls) {
      rotations
          .get(1)
          .current()
          .flatMap(
              held ->
                  ObjectDrift.correction(seen, new ClusterObjects(seen.cluster()).clientCa(held)))
          .ifPresent(steps::add);
    } else {
      seen.object(ConfigMap.class, ObjectNames.clientCa(seen.name()))
          .ifPresent(found -> steps.add(new PlanStep.Remove(found, "clients use no TLS")));
    }
    steps.addAll(changes.refreshSteps());
    return steps;
  }

  /** Whether a pod could mount all that the spec asks for. */
  public boolean areMountable() {
    return changes.isStocked();
  }

  public Optional<ClusterReadiness> problem() {
    return changes.problems.isEmpty()
        ? Optional.empty()
        : Optional.of(ClusterReadiness.blocked(INVALID, String.join("; ", changes.problems)));
  }

  /** No watch reports a Secret's change, or a certificate's age. */
  public Duration nextPass(Duration latest) {
    if (!changes.writes.isEmpty()) {
      return AFTER_A_WRITE;
    }
    return rotations.stream()
        .flatMap(rotation -> rotation.life().stream())
        .map(life -> life.dividedBy(PASSES_IN_A_LIFE))
        .filter(wait -> wait.compareTo(AFTER_A_WRITE) > 0 && wait.compareTo(latest) < 0)
        .min(Comparator.naturalOrder())
        .orElse(latest);
  }

  public Optional<Instant> expiry() {
    return rotations.stream()
        .flatMap(rotation -> rotation.current().stream())
        .map(CertificateBundle::expiry)
        .min(Comparator.naturalOrder());
  }

  public ConditionValue condition() {
    if (!changes.problems.isEmpty()) {
      return new ConditionValue(TYPE, false, INVALID, String.join("; ", changes.problems));
    }
    if (!areMountable() || expiry().filter(seen.now()::isBefore).isEmpty()) {
      return new ConditionValue(
          TYPE, false, "Issuing", "a certificate or password is yet to be written");
    }
    return changes.rotations.isEmpty()
        ? new ConditionValue(TYPE, true, "Current", "its certificates and passwords are in use")
        : new ConditionValue(TYPE, true, "Rotating", String.join("; ", changes.rotations));
  }
}
