package io.aloha.crds;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class CrdTest {
  @Test
  void committedCrdsAreWhatTheJavaModelGenerates() throws IOException {
    assertCommitted(Path.of("alohaclusters.aloha.io.yaml"), CrdGenerator.cluster());
    assertCommitted(Path.of("alohabackups.aloha.io.yaml"), CrdGenerator.backup());
  }

  @Test
  void crdFitsTheAnnotationThatKubectlApplyKeepsItIn() throws IOException {
    assertThat(CrdGenerator.cluster().length()).isLessThan(256 << 10);
  }

  private static void assertCommitted(Path file, String generated) throws IOException {
    if (Boolean.getBoolean("regenerate")) {
      Files.writeString(file, generated);
    }
    assertThat(Files.readString(file))
        .withFailMessage(
            "crds/%s is stale. Regenerate it with: mvn -pl crds -am test -Dregenerate -Dtest=CrdTest -Dsurefire.failIfNoSpecifiedTests=false",
            file)
        .isEqualTo(generated);
  }
}
