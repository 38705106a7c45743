package io.aloha.server.backup;

import static io.aloha.server.backup.Shelf.FIRST;
import static io.aloha.server.backup.Shelf.SECOND;
import static io.aloha.server.backup.Shelf.change;
import static io.aloha.server.backup.Shelf.hour;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.server.backup.stored.Attempt;
import io.aloha.server.backup.stored.Backups;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RetentionTest {
  private Shelf shelf;
  private Retention retention;

  /** Ten hours to a segment, over four days. */
  @BeforeEach
  void fill(@TempDir Path folder) {
    shelf = new Shelf(folder);
    retention = new Retention(shelf.location, shelf.progress);
    for (int after = 0; after < 90; after += 10) {
      shelf.segment(FIRST, after, after + 10, change(after + 8, "n=" + (after + 8)));
    }
    shelf.backup("daily-z", FIRST, 5);
    shelf.backup("manual", FIRST, 35, "n=28");
    shelf.backup("daily-b", FIRST, 55, "n=48");
    shelf.backup("daily-a", FIRST, 75, "n=68");
  }

  @Test
  void theNewestAreKeptWithAllTheArchiveThatTheyNeed() throws IOException {
    assertThat(retention.prune(1, List.of("daily-"), hour(90)))
        .containsExactly("daily-b", "daily-z");
    assertThat(new Backups(shelf.location).names()).containsExactly("daily-a", "manual");
    assertThat(shelf.files(".changes")).hasSize(6);
    assertThat(shelf.restore(null, hour(39))).isEqualTo(Map.of("n", "38"));
    assertThat(retention.prune(1, List.of(), hour(90))).containsExactly("manual");
    assertThat(shelf.files(".changes")).hasSize(2);
    assertThat(shelf.restore(null, null)).isEqualTo(Map.of("n", "88"));
  }

  @Test
  void anUnfinishedBackupDoesNotCountAndGoesAfterADay() throws IOException {
    new Attempt(shelf.location, "daily-new").add(new byte[8 << 20]);
    assertThat(retention.prune(1, List.of(), Instant.now())).hasSize(3).doesNotContain("daily-a");
    assertThat(shelf.files(".keys")).hasSize(2);
    assertThat(retention.prune(1, List.of(), Instant.now().plusSeconds(90_000))).isEmpty();
    assertThat(shelf.files(".keys")).singleElement().asString().contains("daily-a");
  }

  @Test
  void theEndOfAStalledArchiveStaysForTheArchiver() throws IOException {
    shelf.backup("late", FIRST, 200, "n=200");
    assertThat(retention.prune(1, List.of(), hour(200))).hasSize(4);
    assertThat(shelf.files(".changes")).singleElement().asString().contains("80-90-");
  }

  @Test
  void anArchiveWithoutABackupGoesOnlyOnceItHasEnded() {
    Path young = shelf.segment(SECOND, 89, 89);
    assertThat(retention.delete("daily-z", hour(90))).containsExactly("daily-z");
    assertThat(young).exists();
    assertThat(retention.delete("daily-z", hour(120))).isEmpty();
    assertThat(young).doesNotExist();
  }

  @Test
  void anUnreadableManifestKeepsItsBackupAndTheWholeArchive() throws IOException {
    Files.writeString(shelf.folder.resolve("backups/daily-z/manifest"), "ALOHA manifest 2 x\n");
    assertThat(retention.prune(1, List.of(), hour(90))).containsExactly("daily-b", "manual");
    assertThat(shelf.files(".changes")).hasSize(9);
    assertThat(shelf.notes).singleElement().asString().contains("format 2");
  }

  @Test
  void aLocationThatDoesNotExistHasNothingToPrune() {
    Shelf empty = new Shelf(shelf.folder.resolve("none"));
    assertThat(new Retention(empty.location, empty.progress).prune(1, List.of(), hour(0)))
        .isEmpty();
    assertThat(empty.folder).doesNotExist();
  }
}
