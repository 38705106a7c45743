package io.aloha.server.backup;

import static io.aloha.server.backup.Shelf.FIRST;
import static io.aloha.server.backup.Shelf.change;
import static io.aloha.server.backup.Shelf.hour;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.aloha.server.backup.stored.Attempt;
import io.aloha.server.backup.stored.BackupException;
import io.aloha.server.backup.stored.BackupException.Reason;
import io.aloha.server.backup.stored.Segment.Change;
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

class DamageTest {
  private Shelf shelf;

  @BeforeEach
  void fill(@TempDir Path folder) {
    shelf = new Shelf(folder);
    shelf.backup("one", FIRST, 10, "a=1", "b=2");
    shelf.segment(FIRST, 10, 20, change(15, "a=3"));
    assertThat(shelf.restore(null, null)).isEqualTo(Map.of("a", "3", "b", "2"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"manifest", ".keys", ".changes"})
  void aChangeToAnyByteIsFoundAndTheFileNamed(String kind) throws IOException {
    Path file = shelf.files(kind).get(0);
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
    Path file = shelf.files(kind).get(0);
    byte[] sound = Files.readAllBytes(file);
    for (int length = 0; length < sound.length; length++) {
      Files.write(file, Arrays.copyOf(sound, length));
      assertThat(failure()).hasMessageContaining(file + " is truncated");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"manifest", ".keys", ".changes"})
  void aNewerFormatIsNotCalledDamage(String kind) throws IOException {
    Path file = shelf.files(kind).get(0);
    Files.writeString(
        file, Files.readString(file, ISO_8859_1).replaceFirst(" 1 ", " 2 other "), ISO_8859_1);
    assertThat(failure().reason()).isEqualTo(Reason.NEWER_FORMAT);
    assertThat(failure())
        .hasMessageContaining("has format 2")
        .hasMessageContaining("newer release");
  }

  @Test
  void aChunkOfANewerFormatIsRefused() {
    shelf.segment(FIRST, 20, 30, new Change(25, hour(25), new byte[] {2}));
    assertThat(failure().reason()).isEqualTo(Reason.NEWER_FORMAT);
  }

  @Test
  void missingFilesAreNamed() throws IOException {
    Path keys = shelf.files(".keys").get(0);
    Files.delete(keys);
    assertThat(failure()).hasMessageContaining(keys + " is missing");
    Files.delete(shelf.files("manifest").get(0));
    assertThat(failure()).hasMessageContaining("the manifest of one is missing");
    assertThatThrownBy(() -> shelf.plan("one", null)).hasMessageContaining("manifest is missing");
    assertThatThrownBy(() -> shelf.plan("two", null)).hasMessageContaining("no backup named two");
  }

  @Test
  void aSoundFileInTheWrongPlaceIsFound() throws IOException {
    Path segment = shelf.files(".changes").get(0);
    Files.copy(segment, shelf.segment(FIRST, 20, 21), REPLACE_EXISTING);
    assertThat(failure()).hasMessageContaining("written under another name");
    shelf.backup("earlier", FIRST, 5, "a=7", "b=8");
    Files.copy(shelf.files(".keys").get(0), shelf.files(".keys").get(1), REPLACE_EXISTING);
    assertThat(failure()).hasMessageContaining("does not match the checksum in the manifest");
  }

  @Test
  void aDamagedManifestIsNeverPassedOverForAnOlderBackup() throws IOException {
    shelf.backup("two", FIRST, 30, "a=4");
    Files.writeString(shelf.files("manifest").get(1), "something else\n");
    assertThat(failure()).hasMessageContaining("to use another backup, give its name");
    assertThat(shelf.restore("one", null)).isEqualTo(Map.of("a", "1", "b", "2"));
  }

  @Test
  void aBackupWhoseFilesWereDeletedUnderItGetsNoManifest() {
    Attempt attempt = new Attempt(shelf.location, "two");
    attempt.add(new byte[8 << 20]);
    shelf.location.deleteFolder("backups/two");
    assertThatThrownBy(() -> attempt.finish(FIRST, 30, hour(30), 0))
        .hasMessageContaining("were deleted");
    assertThat(shelf.folder.resolve("backups/two/manifest")).doesNotExist();
  }

  private BackupException failure() {
    BackupException failure =
        catchThrowableOfType(
            BackupException.class, () -> shelf.plan(null, null).verify(shelf.progress));
    assertThat(failure).isNotNull();
    return failure;
  }
}
