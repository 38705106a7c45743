package io.aloha.tools.backup;

import static io.aloha.tools.backup.BackupFixture.FIRST;
import static io.aloha.tools.backup.BackupFixture.change;
import static io.aloha.tools.backup.BackupFixture.hour;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.aloha.tools.backup.stored.ArchiveSegment.Change;
import io.aloha.tools.backup.stored.BackupAttempt;
import io.aloha.tools.backup.stored.BackupException;
import io.aloha.tools.backup.stored.BackupException.Reason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DamagedBackupTest {
  private BackupFixture fixture;

  @BeforeEach
  void fill(@TempDir Path folder) {
    fixture = new BackupFixture(folder);
    fixture.backup("one", FIRST, 10, "a=1", "b=2");
    fixture.segment(FIRST, 10, 20, change(15, "a=3"));
    assertThat(fixture.restore(null, null)).isEqualTo(Map.of("a", "3", "b", "2"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"manifest", ".keys", ".changes"})
  void aChangeToAnyByteIsFoundAndTheFileNamed(String kind) throws IOException {
    Path file = fixture.files(kind).get(0);
    byte[] sound = Files.readAllBytes(file);
    for (int i = 0; i < sound.length; i++) {
      byte[] changed = sound.clone();
      changed[i] = (byte) (changed[i] ^ (1 << (i % 8)));
      Files.write(file, changed);
      BackupException failure = failure();
      assertThat(failure.reason()).isIn(Reason.ALTERED, Reason.TRUNCATED, Reason.NEWER_FORMAT);
      assertThat(failure).hasMessageContaining(file.toString());
    }
    Files.write(file, Arrays.copyOf(sound, sound.length + 1));
    assertThat(failure()).hasMessageContaining(file + " was altered");
  }

  @ParameterizedTest
  @ValueSource(strings = {"manifest", ".keys", ".changes"})
  void aCutAtAnyByteIsCalledATruncation(String kind) throws IOException {
    Path file = fixture.files(kind).get(0);
    byte[] sound = Files.readAllBytes(file);
    for (int length = 0; length < sound.length; length++) {
      Files.write(file, Arrays.copyOf(sound, length));
      assertThat(failure()).hasMessageContaining(file + " is truncated");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"manifest", ".keys", ".changes"})
  void aNewerFormatIsNotCalledDamage(String kind) throws IOException {
    Path file = fixture.files(kind).get(0);
    Files.writeString(
        file, Files.readString(file, ISO_8859_1).replaceFirst(" 1 ", " 99 other "), ISO_8859_1);
    assertThat(failure().reason()).isEqualTo(Reason.NEWER_FORMAT);
    assertThat(failure())
        .hasMessageContaining("has format 99")
        .hasMessageContaining("newer release");
  }

  @Test
  void aChunkOfANewerFormatIsRefused() {
    fixture.segment(FIRST, 20, 30, new Change(25, hour(25), new byte[] {2}));
    assertThat(failure().reason()).isEqualTo(Reason.NEWER_FORMAT);
  }

  @Test
  void missingFilesAreNamed() throws IOException {
    Path keys = fixture.files(".keys").get(0);
    Files.delete(keys);
    assertThat(failure()).hasMessageContaining(keys + " is missing");
    Files.delete(fixture.files("manifest").get(0));
    assertThat(failure()).hasMessageContaining("the manifest of one is missing");
    assertThatThrownBy(() -> fixture.plan("one", null)).hasMessageContaining("manifest is missing");
    assertThatThrownBy(() -> fixture.plan("two", null)).hasMessageContaining("no backup named two");
  }

  @Test
  void aSoundFileInTheWrongPlaceIsFound() throws IOException {
    Path segment = fixture.files(".changes").get(0);
    Files.copy(segment, fixture.segment(FIRST, 20, 21), REPLACE_EXISTING);
    assertThat(failure()).hasMessageContaining("written under another name");
    fixture.backup("earlier", FIRST, 5, "a=7", "b=8");
    Files.copy(fixture.files(".keys").get(0), fixture.files(".keys").get(1), REPLACE_EXISTING);
    assertThat(failure()).hasMessageContaining("does not match the checksum in the manifest");
  }

  @Test
  void aDamagedManifestIsNeverPassedOverForAnOlderBackup() throws IOException {
    fixture.backup("two", FIRST, 30, "a=4");
    Files.writeString(fixture.files("manifest").get(1), "something else\n");
    assertThat(failure()).hasMessageContaining("to use another backup, give its name");
    assertThat(fixture.restore("one", null)).isEqualTo(Map.of("a", "1", "b", "2"));
  }

  @Test
  void aBackupWhoseFilesWereDeletedUnderItGetsNoManifest() {
    BackupAttempt attempt = new BackupAttempt(fixture.location, "two");
    attempt.add(new byte[8 << 20]);
    fixture.location.deleteFolder("backups/two");
    assertThatThrownBy(() -> attempt.finish(FIRST, 30, hour(30), 1, 0))
        .hasMessageContaining("were deleted");
    assertThat(fixture.folder.resolve("backups/two/manifest")).doesNotExist();
  }

  private BackupException failure() {
    BackupException failure =
        catchThrowableOfType(
            BackupException.class, () -> fixture.plan(null, null).verify(fixture.progress));
    assertThat(failure).isNotNull();
    return failure;
  }
}
