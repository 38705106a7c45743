package io.aloha.server.volume;

import static io.aloha.server.volume.TestVolume.copy;
import static io.aloha.server.volume.TestVolume.files;
import static io.aloha.server.volume.TestVolume.queues;
import static io.aloha.server.volume.TestVolume.reopened;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.engine.host.DamageException;
import io.aloha.engine.host.Volume;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Builds the folders that a kill or a power cut can leave, and opens them. */
class VolumeCrashTest {
  private static final int PAGE = 4096;
  private static final String TORN = "t".repeat(3 * PAGE);

  @TempDir Path root;

  @Test
  void holeBeyondTheWatermarkCutsTheTailForGood() throws Exception {
    Path folder = root.resolve("volume");
    byte[] watermark;
    try (TestVolume disk = new TestVolume(folder)) {
      disk.commit("synced");
      watermark = Files.readAllBytes(folder.resolve("watermark"));
      disk.commit("whole", TORN, "behind the hole");
    }
    Files.write(folder.resolve("watermark"), watermark);
    losePageOfTornRecord(folder);
    try (TestVolume disk = new TestVolume(folder)) {
      assertThat(disk.log()).containsExactly("synced", "whole");
      disk.commit("later");
    }
    assertThat(reopened(folder)).containsExactly("synced", "whole", "later");
  }

  @Test
  void holeBeforeTheWatermarkIsDamage() throws Exception {
    Path folder = root.resolve("volume");
    try (TestVolume disk = new TestVolume(folder)) {
      disk.commit("synced", TORN);
    }
    Path file = losePageOfTornRecord(folder);
    assertThatThrownBy(() -> reopened(folder))
        .isInstanceOf(DamageException.class)
        .hasMessageContaining(file.toRealPath() + " is damaged at offset ");
  }

  @Test
  void killInsideARollKeepsTheOldSegment() throws Exception {
    Path folder = root.resolve("volume");
    Path before;
    try (TestVolume disk = new TestVolume(folder)) {
      disk.commit("a");
      before = copy(folder, root.resolve("before"));
      disk.append("b");
      disk.volume.roll();
    }
    restore(before, folder, "manifest", "watermark");
    assertThat(reopened(folder)).containsExactly("a", "b");
  }

  @Test
  void powerCutAfterARollMayLoseTheWatermark() throws Exception {
    Path folder = root.resolve("volume");
    Path before;
    try (TestVolume disk = new TestVolume(folder)) {
      disk.commit("a", "b", "c");
      before = copy(folder, root.resolve("before"));
      disk.volume.roll();
      disk.commit("d");
    }
    restore(before, folder, "watermark");
    assertThat(reopened(folder)).containsExactly("a", "b", "c", "d");
  }

  @Test
  void killAtAnyStepOfPublishLeavesTheOldOrTheNew() throws Exception {
    Path folder = root.resolve("volume");
    Path drafting;
    try (TestVolume disk = new TestVolume(folder)) {
      disk.checkpoint("old keys");
      disk.commit("a");
      long first = disk.volume.roll();
      disk.commit("b");
      Volume.CheckpointDraft draft = disk.draft("keys");
      drafting = copy(folder, root.resolve("drafting"));
      disk.publish(draft, first);
    }
    Path beforeRename = copy(folder, copy(drafting, root.resolve("before rename")));
    Files.move(beforeRename.resolve("manifest"), beforeRename.resolve("manifest.new"));
    restore(drafting, beforeRename, "manifest");
    Path afterRename = copy(folder, copy(drafting, root.resolve("after rename")));
    Path deleting = copy(afterRename, root.resolve("deleting"));
    Files.delete(RecordPieces.file(queues(deleting, "log").get(0)));

    assertThat(reopened(drafting)).containsExactly("old keys", "a", "b");
    assertThat(reopened(beforeRename)).containsExactly("old keys", "a", "b");
    assertThat(reopened(afterRename)).containsExactly("keys", "b");
    assertThat(reopened(deleting)).containsExactly("keys", "b");
    for (Path crashed : new Path[] {drafting, beforeRename, afterRename, deleting}) {
      assertThat(queues(crashed, "checkpoint")).hasSize(1);
    }
  }

  @Test
  void killAtAnyStepOfOpenChangesNoRecord() throws Exception {
    Path folder = root.resolve("volume");
    try (TestVolume disk = new TestVolume(folder)) {
      disk.commit("a", "b");
    }
    Path before = copy(folder, root.resolve("before"));
    try (VolumeFolder held = VolumeFolder.hold(folder)) {
      VolumeRecovery.run(held);
    }
    Path trimmed = copy(folder, root.resolve("trimmed"));
    restore(before, trimmed, "manifest", "watermark");
    Path sealed = copy(folder, root.resolve("sealed"));
    restore(before, sealed, "watermark");
    Path creating = copy(folder, root.resolve("creating"));
    Files.createDirectory(creating.resolve("log-000000000002"));

    for (Path crashed : new Path[] {trimmed, sealed, folder, creating}) {
      assertThat(reopened(crashed)).containsExactly("a", "b");
    }
  }

  @Test
  void crashLoopLeavesOnlyItsRecords() throws Exception {
    Path folder = root.resolve("volume");
    for (int run = 0; run < 10; run++) {
      try (TestVolume disk = new TestVolume(folder)) {
        if (run % 2 == 0) {
          disk.commit("run " + run);
        }
        disk.draft("x".repeat(100_000));
      }
    }
    try (VolumeFolder held = VolumeFolder.hold(folder)) {
      VolumeRecovery.run(held);
    }
    assertThat(queues(folder, "log")).hasSize(5);
    assertThat(files(folder).stream().mapToLong(file -> file.toFile().length()).sum())
        .isLessThan(8L * PAGE);
  }

  private static Path losePageOfTornRecord(Path folder) throws IOException {
    Path file = RecordPieces.file(queues(folder, "log").get(0));
    int start = Files.readString(file, ISO_8859_1).indexOf(TORN);
    assertThat(start).isPositive();
    try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "rw")) {
      bytes.seek((start / PAGE + 1L) * PAGE);
      bytes.write(new byte[PAGE]);
    }
    return file;
  }

  private static void restore(Path from, Path to, String... names) throws IOException {
    for (String name : names) {
      Files.copy(from.resolve(name), to.resolve(name), REPLACE_EXISTING);
    }
  }
}
