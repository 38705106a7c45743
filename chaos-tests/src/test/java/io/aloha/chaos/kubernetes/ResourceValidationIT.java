package io.aloha.chaos.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.aloha.crds.AlohaCluster;
import io.aloha.crds.AlohaClusterSpec;
import io.aloha.crds.SpecValidation;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the API server makes of the CRD. No pod runs here. */
@Tag("kubernetes")
class ResourceValidationIT {
  @RegisterExtension static final TestNamespace KUBE = new TestNamespace();

  private static final String TABLES = "../crds/src/test/resources/";
  private static final KubernetesSerialization YAML = new KubernetesSerialization();
  private static final ClusterHandle BANK = new ClusterHandle(KUBE, "bank");

  /** With this name taken, the operator starts nothing for it. */
  @BeforeAll
  static void takeTheName() {
    KUBE.ctl("create", "service", "clusterip", "bank", "--tcp=80");
  }

  @AfterEach
  void deleteTheResource() {
    KUBE.client().resources(AlohaCluster.class).delete();
  }

  @ParameterizedTest
  @CsvFileSource(files = TABLES + "resources.csv", delimiter = '|', quoteCharacter = '`')
  void apiServerAgreesWithValidation(String name, String spec, String field) {
    String yaml = new ClusterHandle(KUBE, name).yaml(spec);
    assertAgree(
        KUBE.attempt(yaml, "create", "--dry-run=server", "-f", "-"),
        SpecValidation.problems(parse(yaml)),
        field);
  }

  @ParameterizedTest
  @CsvFileSource(files = TABLES + "edits.csv", delimiter = '|', quoteCharacter = '`')
  void apiServerAgreesWithValidationOnEdits(String before, String after, String field) {
    BANK.apply(before);
    assertAgree(
        KUBE.attempt(BANK.yaml(after), "apply", "--dry-run=server", "-f", "-"),
        SpecValidation.problems(parse(BANK.yaml(before)), parse(BANK.yaml(after))),
        field);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "spec:", "spec: {}", "spec: {backends: {resources: {limits: {}}}}"})
  void apiServerFillsInTheDefaultsOfTheJavaModel(String spec) throws IOException {
    String yaml = BANK.yaml("").replace("spec: ", spec);
    String stored =
        KUBE.attempt(yaml, "create", "--dry-run=server", "-f", "-", "-o", "jsonpath={.spec}")
            .orFail();
    ObjectMapper json = new ObjectMapper();
    ObjectNode defaults = json.valueToTree(new AlohaClusterSpec());
    defaults.remove("pods");
    assertThat(json.readTree(stored)).isEqualTo(defaults);
  }

  @Test
  void kubectlExplainsAField() {
    assertThat(KUBE.ctl("explain", "alohacluster.spec.backends.minInSync"))
        .contains("in-sync replicas");
  }

  @Test
  void anotherProgramsServiceIsLeftAloneAndNamed() {
    BANK.apply("{}");
    assertThat(BANK.awaitReason("NameTaken").getMessage()).startsWith("Service bank ");
    assertThat(KUBE.ctl("get", "service", "bank", "-o", "jsonpath={.spec.ports[*].port}"))
        .isEqualTo("80");
  }

  @Test
  void podTemplateThatKubernetesRefusesIsReported() {
    ClusterHandle cluster = new ClusterHandle(KUBE, "labelled");
    cluster.apply("{pods: {labels: {team: not a label}}}");
    assertThat(cluster.awaitReason("WriteFailed").getMessage()).contains("not a label");
  }

  private static void assertAgree(ProgramOutcome server, List<String> problems, String field) {
    if (field == null) {
      server.orFail();
      assertThat(problems).isEmpty();
    } else {
      assertThat(server.exitCode()).as(server.output()).isNotZero();
      assertThat(server.output()).contains("is invalid").contains(field.split("[.]"));
      assertThat(problems).singleElement().asString().startsWith(field);
    }
  }

  private static AlohaCluster parse(String yaml) {
    return YAML.unmarshal(yaml, AlohaCluster.class);
  }
}
