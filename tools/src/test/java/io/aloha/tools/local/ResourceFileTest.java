package io.aloha.tools.local;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import io.aloha.cluster.HaltException;
import io.aloha.cluster.membership.Component;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ResourceFileTest {
  private static final String HEAD =
      "apiVersion: aloha.io/v1alpha1\nkind: AlohaCluster\nmetadata: {name: bank}\n";
  private static final String YAML = HEAD + "spec:\n  backends: {partitions: 3, replicas: 1}\n";
  private static final String BACKUP =
      "apiVersion: aloha.io/v1alpha1\nkind: AlohaBackup\nmetadata: {name: now}\n";
  private static final String JSON =
      """
      {
      \t"apiVersion": "aloha.io/v1alpha1", "kind": "AlohaCluster", "metadata": {"name": "bank"},
      \t"spec": {"backends": {"partitions": 3, "replicas": 1}}
      }
      """;
  private static final String FROM_KUBECTL =
      """
      apiVersion: v1
      kind: List
      items:
      - apiVersion: aloha.io/v1alpha1
        kind: AlohaCluster
        metadata:
          creationTimestamp: 2026-01-02T03:04:05Z
          generation: 2
          managedFields:
          - fieldsV1: {"f:spec": {}}
          name: bank
          resourceVersion: "812"
        spec:
          backends: {partitions: 3, replicas: 1}
        status: {fromALaterRelease: true}
      """;

  static Stream<Named<byte[]>> spellings() {
    String other = "apiVersion: v1\nkind: Namespace\nmetadata: {name: money}\n";
    return Stream.of(
        named("a byte-order mark", ("\uFEFF" + YAML).getBytes(UTF_8)),
        named("UTF-16LE", ("\uFEFF" + YAML).getBytes(UTF_16LE)),
        named("JSON in UTF-16BE", ("\uFEFF" + JSON).getBytes(UTF_16BE)),
        text("CRLF", YAML.replace("\n", "\r\n")),
        text("JSON with tabs", JSON),
        text("a whole number with a point", YAML.replace(": 3", ": 3.0")),
        text("a stream of JSON", "{\"kind\": \"Namespace\"}\n" + JSON),
        text("several documents", "---\n# none\n---\n" + other + "---\n\uFEFF" + YAML + "---\n"),
        text("kubectl's output", FROM_KUBECTL),
        text("beside a backup", BACKUP + "spec: {cluster: bank}\n---\n" + YAML),
        text("null for a default", YAML + "  frontends:\n"),
        text(
            "anchors",
            HEAD
                + "spec:\n  frontends: &two {replicas: 2}\n  epochManagers: *two\n"
                + "  backends: {<<: *two, partitions: 3, replicas: 1}\n"));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void readsAFileHoweverItWasSaved(byte[] content) {
    LocalResource resource = read(content);
    assertThat(resource.name()).isEqualTo("bank");
    assertThat(resource.shape())
        .isEqualTo("3 partitions of 1 replica, 2 front ends, 2 epoch managers");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          spec: {backends: {replica: 3}} | spec.backends.replica is not a field; the fields there are minInSync
          sepc: {} | sepc is not a field
          spec: {pods: {tolerations: [{kee: a}]}} | spec.pods.tolerations[0].kee is not a field
          spec: {backends: {replicas: "3"}} | spec.backends.replicas must be a whole number, not "3"
          spec: {backends: {replicas: 2.5}} | spec.backends.replicas must be a whole number, not 2.5
          spec: {backends: {replicas: ""}} | spec.backends.replicas must be a whole number
          spec: {backends: {replicas: 99999999999}} | spec.backends.replicas cannot be 99999999999
          spec: {backends: {replicas: 0}} | spec.backends.replicas must be from 1
          spec: {backends: 3} | spec.backends must be a map of fields, not 3
          spec: {failureTimeout: 2} | spec.failureTimeout must be text
          spec: {jvmOptions: -Xmx1g} | spec.jvmOptions must be a list
          spec: {image: a, image: b} | line 4, column 18: found duplicate key image
          spec: {backends: [} | line 4, column 19
          spec: !!java.io.File x | line 4
          spec: &loop {pods: *loop} | alias
          """)
  void namesWhatIsWrong(String line, String problem) {
    assertRefused((HEAD + line).getBytes(UTF_8), problem);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          spec: {cluster: bank} | holds an AlohaBackup, but no AlohaCluster
          spec: {clutser: bank} | spec.clutser is not a field; the fields there are cluster, to
          spec: {} | spec.cluster must be the name of an AlohaCluster
          status: {} | spec.cluster must be the name of an AlohaCluster
          spec: {cluster: bank, to: {}} | spec.to must have either s3 or volume
          """)
  void namesWhatIsWrongWithABackup(String line, String problem) {
    assertRefused((BACKUP + line).getBytes(UTF_8), problem);
  }

  @Test
  void pointsToANoBreakSpace() {
    assertRefused(YAML.replace("kind: ", "kind:\u00a0").getBytes(UTF_8), "line 2 has a no-break");
    assertRefused(YAML.replace("\n  ", "\n\u00a0\u00a0").getBytes(UTF_8), "line 5 has a no-break");
  }

  @Test
  void refusesAFileThatDoesNotHoldExactlyOneCluster() {
    assertRefused(new byte[0], "holds no resource with apiVersion aloha.io/v1alpha1");
    assertRefused(
        (YAML + "---\n" + YAML.replace("bank", "shop")).getBytes(UTF_8), "2 clusters (bank, shop)");
    assertRefused(
        YAML.replace("AlohaCluster", "AlohaClustr").getBytes(UTF_8), "kind must be AlohaCluster");
    assertRefused(YAML.replace("v1alpha1", "v2").getBytes(UTF_8), "apiVersion must be");
    assertRefused(YAML.replace("metadata: {name: bank}", "").getBytes(UTF_8), "metadata.name");
  }

  @Test
  void doesNotGuessAnEncoding() {
    assertRefused(("# caf\u00e9\n" + YAML).getBytes(ISO_8859_1), "save it as UTF-8");
    assertRefused(YAML.getBytes(UTF_16LE), "save it as UTF-8");
  }

  @Test
  void tellsAStatedMemoryLimitFromTheDefault() {
    String stated = HEAD + "spec: {frontends: {resources: {limits: {memory: 512Mi}}}}";
    assertThat(read(stated.getBytes(UTF_8)).limited()).containsExactly(Component.FRONTEND);
  }

  private static void assertRefused(byte[] content, String problem) {
    assertThatThrownBy(() -> read(content))
        .isInstanceOf(HaltException.class)
        .hasMessageStartingWith("bank.yaml: ")
        .hasMessageContaining(problem);
  }

  private static LocalResource read(byte[] content) {
    return ResourceFile.parseOne(Path.of("bank.yaml"), content);
  }

  private static Named<byte[]> text(String name, String text) {
    return named(name, text.getBytes(UTF_8));
  }
}
