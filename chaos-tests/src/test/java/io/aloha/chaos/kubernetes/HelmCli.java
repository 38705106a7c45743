package io.aloha.chaos.kubernetes;

import io.fabric8.kubernetes.api.model.HasMetadata;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The local cluster's Helm, working in one namespace. */
record HelmCli(TestNamespace kube, String namespace) {
  static final String CHART = TestNamespace.ROOT.resolve("manifests/chart").toString();

  ProgramOutcome attempt(String values, String... arguments) {
    Path kubeconfig = Path.of(System.getProperty("aloha.kubeconfig"));
    return ProgramOutcome.of(
        Stream.concat(
                Stream.of(
                    kubeconfig.resolveSibling("bin/helm").toString(),
                    "--kubeconfig=" + kubeconfig,
                    "--namespace=" + namespace),
                Stream.of(arguments))
            .toList(),
        values);
  }

  /** Installs or upgrades the release, and waits for its pods. */
  void install(String chart, String values, String... flags) {
    attempt(
            values,
            Stream.concat(
                    Stream.of("upgrade", "--install", "aloha", chart, "--values=-", "--wait"),
                    Stream.of(flags))
                .toArray(String[]::new))
        .orFail();
  }

  Map<String, HasMetadata> render(String values) {
    return objects(
        attempt(values, "template", "aloha", CHART, "--values=-")
            .orFail()
            .lines()
            .filter(line -> !line.startsWith("level=INFO"))
            .collect(Collectors.joining("\n")));
  }

  /** By kind, namespace and name. */
  Map<String, HasMetadata> objects(String yaml) {
    List<HasMetadata> objects =
        kube.client()
            .getKubernetesSerialization()
            .unmarshal(new ByteArrayInputStream(yaml.getBytes(StandardCharsets.UTF_8)));
    Map<String, HasMetadata> named = new TreeMap<>();
    for (HasMetadata object : objects) {
      String in = object.getMetadata().getNamespace();
      named.put(
          object.getKind() + " " + (in == null ? "" : in + "/") + object.getMetadata().getName(),
          object);
    }
    return named;
  }
}
