package io.aloha.operator.plan.credentials;

import io.aloha.operator.desired.ClusterLabels;
import io.aloha.operator.desired.ClusterObjects;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.observe.ObservedHosts;
import io.aloha.operator.observe.ObservedPod;
import io.aloha.operator.observe.ObservedSecrets;
import io.aloha.operator.plan.step.PlanStep;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.SecretBuilder;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** A cluster's Secrets, and what one pass has decided to write and to say about them. */
final class SecretChanges {
  final ClusterObservation seen;
  final List<PlanStep> writes = new ArrayList<>();

  /** What the user must mend. */
  final List<String> problems = new ArrayList<>();

  /** The rotations that are under way. */
  final List<String> rotations = new ArrayList<>();

  SecretChanges(ClusterObservation seen) {
    this.seen = seen;
  }

  /** Empty for a Secret that is missing. */
  Map<String, String> data(String secret) {
    return seen.secrets().get(secret).map(Secret::getData).orElse(Map.of());
  }

  Optional<String> note(String secret, String key) {
    return seen.secrets()
        .get(secret)
        .map(found -> found.getMetadata().getAnnotations().get(ClusterLabels.PREFIX + key));
  }

  /** A time that is missing or garbled counts as long past. */
  Instant time(String secret, String key) {
    try {
      return note(secret, key).map(Instant::parse).orElse(Instant.EPOCH);
    } catch (DateTimeParseException garbled) {
      return Instant.EPOCH;
    }
  }

  /** Replaces a Secret's data and sets those notes, unless it has changed since it was seen. */
  void write(
      String secret, String cause, Map<String, String> notes, Supplier<Map<String, String>> data) {
    SecretBuilder next =
        seen.secrets()
            .get(secret)
            .orElseGet(() -> new ClusterObjects(seen.cluster()).secret(secret))
            .edit();
    notes.forEach(
        (key, value) ->
            next.editMetadata().addToAnnotations(ClusterLabels.PREFIX + key, value).endMetadata());
    writes.add(new PlanStep.WriteSecret(secret, cause, () -> next.withData(data.get()).build()));
  }

  /** Whether every Secret that pods mount exists. */
  boolean isStocked() {
    return ObservedSecrets.mounted(seen.cluster()).stream()
        .allMatch(secret -> seen.secrets().get(secret).isPresent());
  }

  /**
   * A kubelet looks for changes to a mounted Secret only every minute or two, but at once when the
   * pod changes.
   */
  List<PlanStep> refreshSteps() {
    String stamp = stamp();
    return seen.pods().stream()
        .filter(pod -> pod.phase() != ObservedPod.Phase.TERMINATING && !stamp.equals(pod.stamp()))
        .<PlanStep>map(pod -> new PlanStep.RefreshSecrets(pod, stamp))
        .toList();
  }

  /** Whether every pod's kubelet has been told of the Secrets as they are, and can have heard. */
  boolean isDelivered() {
    ObservedHosts hosts = seen.hosts();
    return refreshSteps().isEmpty()
        && (hosts == null
            || seen.pods().stream()
                .flatMap(pod -> Optional.ofNullable(pod.host()).flatMap(hosts::lostSince).stream())
                .findAny()
                .isEmpty());
  }

  /** Versions, since even a digest of the content would help to guess a password. */
  private String stamp() {
    return ObservedSecrets.mounted(seen.cluster()).stream()
        .flatMap(secret -> seen.secrets().get(secret).stream())
        .map(secret -> secret.getMetadata().getResourceVersion())
        .collect(Collectors.joining(" "));
  }
}
