package io.aloha.crds;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class CrdTest {
  private static final Path COMMITTED = Path.of("alohaclusters.aloha.io.yaml");

  @Test
  void committedCrdIsWhatTheJavaModelGenerates() throws IOException {
    String generated = Crd.generate();
    if (Boolean.getBoolean("regenerate")) {
      Files.writeString(COMMITTED, generated);
    }
    assertThat(Files.readString(COMMITTED))
        .withFailMessage(
            "crds/%s is stale. Regenerate it with: mvn -pl crds -am test -Dregenerate -Dtest=CrdTest -Dsurefire.failIfNoSpecifiedTests=false",
            COMMITTED)
        .isEqualTo(generated);
  }

  @Test
  void crdFitsTheAnnotationThatKubectlApplyKeepsItIn() throws IOException {
    assertThat(Files.size(COMMITTED)).isLessThan(256 << 10);
  }
}
