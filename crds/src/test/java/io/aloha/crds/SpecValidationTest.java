package io.aloha.crds;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The Kubernetes tests put the same two tables to a real API server. */
class SpecValidationTest {
  private static final KubernetesSerialization YAML = new KubernetesSerialization();

  @ParameterizedTest
  @CsvFileSource(files = "src/test/resources/resources.csv", delimiter = '|', quoteCharacter = '`')
  void namesTheOneFieldThatIsWrong(String name, String spec, String field) {
    assertNames(SpecValidation.problems(cluster(name, spec)), field);
  }

  @ParameterizedTest
  @CsvFileSource(files = "src/test/resources/edits.csv", delimiter = '|', quoteCharacter = '`')
  void namesTheFixedFieldThatAnEditChanges(String before, String after, String field) {
    assertNames(SpecValidation.problems(cluster("bank", before), cluster("bank", after)), field);
  }

  @Test
  void resourceWithoutANameIsRefused() {
    assertNames(SpecValidation.problems(new AlohaCluster()), "metadata.name");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "null",
        "{}",
        "{backends: null, failureTimeout: null}",
        "{backends: {replicas: null, resources: null}}",
        "{backends: {resources: {limits: {}}}, frontends: {resources: {limits: null}}}"
      })
  void whatIsLeftOutHasItsDefault(String spec) {
    assertThat(YAML.asJson(cluster("bank", spec).getSpec()))
        .isEqualTo(YAML.asJson(new AlohaClusterSpec()));
  }

  private static void assertNames(List<String> problems, String field) {
    if (field == null) {
      assertThat(problems).isEmpty();
    } else {
      assertThat(problems).singleElement().asString().startsWith(field + " ");
    }
  }

  private static AlohaCluster cluster(String name, String spec) {
    return YAML.unmarshal("metadata: {name: '" + name + "'}\nspec: " + spec, AlohaCluster.class);
  }
}
