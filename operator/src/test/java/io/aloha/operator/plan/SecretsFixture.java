package io.aloha.operator.plan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.operator.observe.ObservedPod;
import io.aloha.operator.pki.CertificateBundle;
import io.aloha.operator.pki.UnusableSecretException;
import io.aloha.operator.plan.step.PlanStep;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.SecretBuilder;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The Secrets of a {@link ClusterFixture}. */
final class SecretsFixture {
  final Map<String, Secret> secrets = new TreeMap<>();

  /** What the pods were last told. */
  String stamp;

  private final ClusterFixture fixture;
  private int version;

  SecretsFixture(ClusterFixture fixture) {
    this.fixture = fixture;
  }

  /**
   * Takes one pass's Secrets as written and its pods as refreshed, and gives the Secrets' names.
   */
  List<String> pass() {
    List<String> written = new ArrayList<>();
    for (PlanStep step : fixture.plan().steps()) {
      if (step instanceof PlanStep.WriteSecret write) {
        store(write.secret().get());
        written.add(write.name());
      } else if (step instanceof PlanStep.RefreshSecrets refreshSecrets) {
        stamp = refreshSecrets.stamp();
        fixture.pods.put(
            refreshSecrets.pod().name(),
            with(refreshSecrets.pod(), stamp, refreshSecrets.pod().plain()));
      }
    }
    return written;
  }

  /** Runs passes until one writes nothing. */
  List<String> settle() {
    List<String> all = new ArrayList<>();
    for (List<String> written = pass(); !written.isEmpty(); written = pass()) {
      all.addAll(written);
      assertThat(all).hasSizeLessThan(10);
    }
    return all;
  }

  /** As a user would make it. */
  void supply(String name, Map<String, String> data) {
    store(
        new SecretBuilder().withNewMetadata().withName(name).endMetadata().withData(data).build());
  }

  CertificateBundle identity(String name) {
    try {
      return CertificateBundle.read(secrets.get(name).getData());
    } catch (UnusableSecretException e) {
      throw new AssertionError(e);
    }
  }

  Map<String, String> texts(String name) {
    Map<String, String> texts = new TreeMap<>(secrets.get(name).getData());
    texts.replaceAll((key, value) -> new String(Base64.getDecoder().decode(value), UTF_8));
    return texts;
  }

  static String base64(String text) {
    return Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
  }

  static ObservedPod with(ObservedPod pod, String stamp, boolean plain) {
    return new ObservedPod(
        pod.name(),
        pod.uid(),
        pod.revision(),
        pod.role(),
        pod.ip(),
        pod.phase(),
        pod.since(),
        pod.trouble(),
        pod.host(),
        pod.requests(),
        stamp,
        plain);
  }

  private void store(Secret secret) {
    secret.getMetadata().setResourceVersion(Integer.toString(++version));
    secrets.put(secret.getMetadata().getName(), secret);
  }
}
