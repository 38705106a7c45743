package io.aloha.tools.backup;

import static io.aloha.tools.backup.BackupFixture.FIRST;
import static io.aloha.tools.backup.BackupFixture.change;
import static io.aloha.tools.backup.BackupFixture.hour;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.tools.backup.stored.BackupException;
import io.aloha.tools.backup.stored.BackupException.Reason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A cluster is backed up and archived at level 1, and rises to level 2 after version 20. */
class BackupLevelTest {
  private BackupFixture fixture;

  @BeforeEach
  void fill(@TempDir Path folder) {
    fixture = new BackupFixture(folder);
    fixture.backup("before", FIRST, 10, "a=1");
    fixture.segment(FIRST, 10, 20, change(15, "a=2"));
    fixture.level = 2;
    fixture.segment(FIRST, 20, 30, change(25, "a=3"));
  }

  @Test
  void stateNeedsTheLevelOfTheLastFileThatItPlays() {
    assertThat(fixture.plan("before", null).level()).isEqualTo(1);
    assertThat(fixture.plan(null, hour(18)).level()).isEqualTo(1);
    assertThat(fixture.plan(null, hour(28)).level()).isEqualTo(2);
    assertThat(fixture.plan(null, null).level()).isEqualTo(2);
    assertThat(fixture.restore(null, null)).isEqualTo(Map.of("a", "3"));
    fixture.backup("later", FIRST, 30, "a=3");
    assertThat(fixture.plan("later", null).level()).isEqualTo(2);
  }

  @Test
  void clusterAtALowerLevelIsRefusedAndToldWhatToRaise() {
    fixture.plan("before", null).requireFitsLevel(1);
    fixture.plan(null, null).requireFitsLevel(2);
    assertThatThrownBy(() -> fixture.plan(null, null).requireFitsLevel(1))
        .isInstanceOfSatisfying(
            BackupException.class,
            failure -> assertThat(failure.reason()).isEqualTo(Reason.LEVEL_TOO_LOW))
        .hasMessageContainingAll(
            "before with its archive needs level 2", "held at level 1", "spec.level", "--level");
  }

  @Test
  void levelIsTheFormatThatTheFirstReleaseChecks() throws IOException {
    fixture.backup("later", FIRST, 30, "a=3");
    assertThat(text(fixture.files("manifest").get(0)))
        .startsWith("ALOHA manifest 1 ")
        .doesNotContain("level");
    assertThat(text(fixture.files(".changes").get(0)))
        .startsWith("ALOHA changes 1 ")
        .doesNotContain("level");
    assertThat(text(fixture.files("manifest").get(1))).startsWith("ALOHA manifest 2 ");
    assertThat(text(fixture.files(".changes").get(1))).startsWith("ALOHA changes 2 ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"manifest", ".changes"})
  void loweredFormatIsFoundAlthoughTheChecksumHolds(String kind) throws IOException {
    fixture.backup("later", FIRST, 20, "a=2");
    Path file = fixture.files(kind).get(1);
    Files.writeString(file, text(file).replaceFirst(" 2 ", " 1 "), ISO_8859_1);
    assertThatThrownBy(() -> fixture.plan(null, null).level())
        .hasMessageContaining(file + " was altered");
  }

  private static String text(Path file) throws IOException {
    return Files.readString(file, ISO_8859_1);
  }
}
