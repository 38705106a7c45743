package io.aloha.tools.backup;

import static io.aloha.tools.backup.BackupFixture.FIRST;
import static io.aloha.tools.backup.BackupFixture.SECOND;
import static io.aloha.tools.backup.BackupFixture.change;
import static io.aloha.tools.backup.BackupFixture.hour;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.tools.backup.stored.BackupAttempt;
import io.aloha.tools.backup.stored.BackupCatalog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackupPrunerTest {
  private BackupFixture fixture;
  private BackupPruner pruner;

  /** Ten hours to a segment, over four days. */
  @BeforeEach
  void fill(@TempDir Path folder) {
    fixture = new BackupFixture(folder);
    pruner = new BackupPruner(fixture.location, fixture.progress);
    for (int after = 0; after < 90; after += 10) {
      fixture.segment(FIRST, after, after + 10, change(after + 8, "n=" + (after + 8)));
    }
    fixture.backup("daily-z", FIRST, 5);
    fixture.backup("manual", FIRST, 35, "n=28");
    fixture.backup("daily-b", FIRST, 55, "n=48");
    fixture.backup("daily-a", FIRST, 75, "n=68");
  }

  @Test
  void theNewestAreKeptWithAllTheArchiveThatTheyNeed() throws IOException {
    assertThat(pruner.prune(1, List.of("daily-"), hour(90))).containsExactly("daily-b", "daily-z");
    assertThat(new BackupCatalog(fixture.location).names()).containsExactly("daily-a", "manual");
    assertThat(fixture.files(".changes")).hasSize(6);
    assertThat(fixture.restore(null, hour(39))).isEqualTo(Map.of("n", "38"));
    assertThat(pruner.prune(1, List.of(), hour(90))).containsExactly("manual");
    assertThat(fixture.files(".changes")).hasSize(2);
    assertThat(fixture.restore(null, null)).isEqualTo(Map.of("n", "88"));
  }

  @Test
  void anUnfinishedBackupDoesNotCountAndGoesAfterADay() throws IOException {
    new BackupAttempt(fixture.location, "daily-new").add(new byte[8 << 20]);
    assertThat(pruner.prune(1, List.of(), Instant.now())).hasSize(3).doesNotContain("daily-a");
    assertThat(fixture.files(".keys")).hasSize(2);
    assertThat(pruner.prune(1, List.of(), Instant.now().plusSeconds(90_000))).isEmpty();
    assertThat(fixture.files(".keys")).singleElement().asString().contains("daily-a");
  }

  @Test
  void theEndOfAStalledArchiveStaysForTheArchiver() throws IOException {
    fixture.backup("late", FIRST, 200, "n=200");
    assertThat(pruner.prune(1, List.of(), hour(200))).hasSize(4);
    assertThat(fixture.files(".changes")).singleElement().asString().contains("80-90-");
  }

  @Test
  void anArchiveWithoutABackupGoesOnlyOnceItHasEnded() {
    Path young = fixture.segment(SECOND, 89, 89);
    assertThat(pruner.delete("daily-z", hour(90))).containsExactly("daily-z");
    assertThat(young).exists();
    assertThat(pruner.delete("daily-z", hour(120))).isEmpty();
    assertThat(young).doesNotExist();
  }

  @Test
  void anUnreadableManifestKeepsItsBackupAndTheWholeArchive() throws IOException {
    Files.writeString(fixture.folder.resolve("backups/daily-z/manifest"), "ALOHA manifest 99 x\n");
    assertThat(pruner.prune(1, List.of(), hour(90))).containsExactly("daily-b", "manual");
    assertThat(fixture.files(".changes")).hasSize(9);
    assertThat(fixture.notes).singleElement().asString().contains("format 99");
  }

  @Test
  void aLocationThatDoesNotExistHasNothingToPrune() {
    BackupFixture empty = new BackupFixture(fixture.folder.resolve("none"));
    assertThat(new BackupPruner(empty.location, empty.progress).prune(1, List.of(), hour(0)))
        .isEmpty();
    assertThat(empty.folder).doesNotExist();
  }
}
