package io.aloha.tools.backup;

import static io.aloha.tools.backup.BackupFixture.FIRST;
import static io.aloha.tools.backup.BackupFixture.SECOND;
import static io.aloha.tools.backup.BackupFixture.change;
import static io.aloha.tools.backup.BackupFixture.hour;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.aloha.tools.backup.stored.BackupAttempt;
import io.aloha.tools.backup.stored.BackupException;
import io.aloha.tools.backup.stored.BackupException.Reason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which state a name and a time lead to. */
class RestorePlannerTest {
  private BackupFixture fixture;
  private Path middle;

  @BeforeEach
  void fill(@TempDir Path folder) {
    fixture = new BackupFixture(folder);
    fixture.segment(FIRST, 9, 9);
    fixture.segment(FIRST, 9, 20, change(10, "a=10"), change(15, "a=15"));
    middle = fixture.segment(FIRST, 20, 30, change(25, "b"));
    fixture.segment(FIRST, 30, 50, change(40, "flush", "c=40"), change(40, "flush", "d=40"));
    fixture.backup("one", FIRST, 12, "a=10", "b=1");
  }

  @Test
  void aNameAloneIsExactlyThatBackup() {
    assertThat(fixture.restore("one", null)).isEqualTo(Map.of("a", "10", "b", "1"));
    assertThat(fixture.plan("one", null).highestVersion()).isEqualTo(50);
  }

  @Test
  void aLocationAloneIsTheEndOfTheArchiveAndAnEpochFlushesOnce() {
    assertThat(fixture.restore(null, null)).isEqualTo(Map.of("c", "40", "d", "40"));
  }

  @Test
  void aTimeIsTheLastEpochBeforeIt() {
    assertThat(fixture.restore(null, hour(15))).isEqualTo(Map.of("a", "10", "b", "1"));
    assertThat(fixture.restore(null, hour(15).plusNanos(1))).isEqualTo(Map.of("a", "15", "b", "1"));
    assertThat(fixture.restore(null, hour(40))).isEqualTo(Map.of("a", "15"));
    assertThat(fixture.restore(null, hour(50))).isEqualTo(Map.of("c", "40", "d", "40"));
  }

  @Test
  void aTimeStartsFromTheNewestBackupBeforeIt() {
    fixture.backup("two", FIRST, 30, "a=15");
    assertThat(fixture.plan(null, hour(31)).backup().name()).isEqualTo("two");
    assertThat(fixture.plan(null, hour(30)).backup().name()).isEqualTo("one");
  }

  @Test
  void aTimeOutsideTheArchiveIsRefusedWithWhatIsCovered() {
    for (Instant time : new Instant[] {hour(12), hour(50).plusMillis(1), Instant.MAX}) {
      assertThat(failure(null, time, Reason.OUTSIDE_ARCHIVE))
          .contains("after " + hour(12) + " up to " + hour(50));
    }
  }

  @Test
  void theSegmentsOfASecondArchiverBridgeALostOneAndRepeatNothing() throws IOException {
    Files.delete(middle);
    fixture.segment(FIRST, 21, 26, change(25, "b"));
    fixture.segment(FIRST, 14, 35, change(15, "a=15"), change(25, "b"));
    assertThat(fixture.restore(null, hour(36))).isEqualTo(Map.of("a", "15"));
    assertThat(fixture.restore(null, null)).isEqualTo(Map.of("c", "40", "d", "40"));
  }

  @Test
  void aLostSegmentIsNamedAndNeverPassedOver() throws IOException {
    Files.delete(middle);
    assertThat(failure(null, null, Reason.MISSING)).contains("versions from 21 to 30");
    assertThat(failure(null, hour(45), Reason.MISSING)).contains("versions from 21 to 30");
    assertThat(fixture.restore(null, hour(20))).isEqualTo(Map.of("a", "15", "b", "1"));
  }

  @Test
  void changesAfterAGapNeedABackupOfTheirOwn() {
    fixture.segment(FIRST, 60, 60);
    fixture.segment(FIRST, 60, 70, change(65, "e=65"));
    assertThat(fixture.restore(null, null)).isEqualTo(Map.of("c", "40", "d", "40"));
    assertThat(fixture.notes).singleElement().asString().contains("after a gap");
    failure(null, hour(66), Reason.OUTSIDE_ARCHIVE);
    fixture.backup("base", FIRST, 61, "x=55");
    assertThat(fixture.restore(null, hour(66))).isEqualTo(Map.of("x", "55", "e", "65"));
    failure(null, hour(55), Reason.OUTSIDE_ARCHIVE);
  }

  @Test
  void twoClustersAtOneLocationAreNeverMixed() {
    fixture.segment(SECOND, 44, 44);
    fixture.segment(SECOND, 44, 80, change(46, "z=46"));
    fixture.backup("other", SECOND, 45, "y=1");
    assertThat(fixture.restore(null, hour(41))).isEqualTo(Map.of("c", "40", "d", "40"));
    assertThat(fixture.restore(null, hour(60))).isEqualTo(Map.of("y", "1", "z", "46"));
    assertThat(failure(null, hour(48), Reason.AMBIGUOUS)).contains("other or one");
    assertThat(fixture.restore("one", hour(48))).isEqualTo(Map.of("c", "40", "d", "40"));
  }

  @Test
  void aBackupOfARolledBackClusterTakesNothingFromTheOldArchive() {
    BackupAttempt attempt = new BackupAttempt(fixture.location, "rolled-back");
    attempt.add(BackupFixture.chunk("new=1"));
    assertThat(attempt.finish(FIRST, 22, hour(99), 1, 1)).isPresent();
    assertThat(fixture.restore(null, null)).isEqualTo(Map.of("new", "1"));
  }

  @Test
  void ofTwoAttemptsUnderOneNameTheFirstToFinishStaysWhole() throws IOException {
    BackupAttempt late = new BackupAttempt(fixture.location, "one");
    late.add(BackupFixture.chunk("late=1"));
    assertThat(late.finish(SECOND, 70, hour(70), 1, 1)).isEmpty();
    late.discard();
    assertThat(fixture.restore("one", null)).isEqualTo(Map.of("a", "10", "b", "1"));
    assertThat(fixture.files(".keys")).hasSize(1);
  }

  private String failure(String name, Instant time, Reason reason) {
    BackupException failure =
        catchThrowableOfType(BackupException.class, () -> fixture.restore(name, time));
    assertThat(failure).isNotNull().extracting(BackupException::reason).isEqualTo(reason);
    return failure.getMessage();
  }
}
