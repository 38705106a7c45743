package io.aloha.server.volume;

import static io.aloha.server.volume.TestVolume.queues;
import static io.aloha.server.volume.TestVolume.reopened;
import static io.aloha.server.volume.TestVolume.rest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.cluster.HaltException;
import io.aloha.engine.host.Volume;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.queue.ChronicleQueue;
import net.openhft.chronicle.queue.ExcerptTailer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class ChronicleVolumeTest {
  @TempDir Path folder;

  @Test
  void folderWithOnlyLostAndFoundIsBlank() throws Exception {
    Files.createDirectory(folder.resolve("lost+found"));
    assertThat(reopened(folder)).isEmpty();
    assertThat(folder.resolve("lost+found")).exists();
  }

  @Test
  void publishReplacesTheOlderCheckpointAndSegments() throws Exception {
    try (TestVolume disk = new TestVolume(folder)) {
      disk.checkpoint("old keys");
      disk.commit("a");
      long first = disk.volume.roll();
      disk.append("b");
      disk.volume.roll();
      disk.append("c");
      Volume.CheckpointDraft draft = disk.draft("keys 1", "keys 2");
      assertThat(disk.all()).containsExactly("old keys", "a", "b", "c");
      disk.publish(draft, first);
      assertThat(disk.all()).containsExactly("keys 1", "keys 2", "b", "c");
      assertThat(queues(folder, "checkpoint")).hasSize(1);
      assertThat(queues(folder, "log")).hasSize(2);
    }
    assertThat(reopened(folder)).containsExactly("keys 1", "keys 2", "b", "c");
  }

  @Test
  void abandonedDraftLeavesNothing() throws Exception {
    try (TestVolume disk = new TestVolume(folder)) {
      disk.draft("keys").abandon();
    }
    assertThat(queues(folder, "checkpoint")).isEmpty();
    assertThat(reopened(folder)).isEmpty();
  }

  @Test
  void recordsOfEverySizeComeBackWhole() throws Exception {
    int piece = RecordPieces.MAX_BYTES;
    int[] sizes = {1, 2, 3, 4, 5, piece - 1, piece, piece + 1, 2 * piece, 130 << 20, 7};
    List<byte[]> records = new ArrayList<>();
    try (TestVolume disk = new TestVolume(folder)) {
      for (int size : sizes) {
        byte[] record = new byte[size];
        new Random(size).nextBytes(record);
        records.add(record);
        disk.volume.append(record);
      }
      disk.commit();
    }
    try (TestVolume disk = new TestVolume(folder);
        Volume.Cursor cursor = disk.volume.readLog()) {
      for (byte[] record : records) {
        assertThat(Arrays.mismatch(cursor.next(), record)).isEqualTo(-1);
      }
      assertThat(cursor.next()).isNull();
    }
  }

  @Test
  void cursorFollowsTheLogThroughSyncsAndRolls() throws Exception {
    Random random = new Random(1);
    List<String> written = new ArrayList<>();
    List<String> read = new ArrayList<>();
    try (TestVolume disk = new TestVolume(folder);
        Volume.Cursor cursor = disk.volume.readLog()) {
      for (int i = 0; i < 20_000; i++) {
        written.add(i + "x".repeat(random.nextInt(300)));
        disk.append(written.get(i));
        int choice = random.nextInt(2_000);
        if (choice == 0) {
          disk.volume.roll();
        } else if (choice < 20) {
          disk.commit();
        } else if (choice < 40) {
          disk.volume.sync(() -> {});
        } else if (choice < 120) {
          read.addAll(rest(cursor));
          assertThat(read).hasSameSizeAs(written);
        }
      }
      read.addAll(rest(cursor));
    }
    assertThat(read).isEqualTo(written);
    assertThat(reopened(folder)).isEqualTo(written);
  }

  @Test
  void syncCallbacksKeepTheirOrder() {
    List<Integer> order = new ArrayList<>();
    try (TestVolume disk = new TestVolume(folder)) {
      for (int i = 0; i < 500; i++) {
        int number = i;
        disk.append("record");
        disk.volume.sync(() -> order.add(number));
      }
      disk.loop.runUntil(() -> order.size() == 500);
    }
    assertThat(order).isEqualTo(IntStream.range(0, 500).boxed().toList());
  }

  @Test
  void syncWithNothingNewWritesNothing() throws Exception {
    try (TestVolume disk = new TestVolume(folder)) {
      disk.commit("a");
      FileTime longAgo = FileTime.fromMillis(0);
      for (Path file : TestVolume.files(folder)) {
        Files.setLastModifiedTime(file, longAgo);
      }
      disk.commit();
      for (Path file : TestVolume.files(folder)) {
        assertThat(Files.getLastModifiedTime(file)).as("%s", file).isEqualTo(longAgo);
      }
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void deletedQueuesAreNoLongerMapped() throws Exception {
    try (TestVolume disk = new TestVolume(folder)) {
      disk.checkpoint("old keys");
      disk.commit("x".repeat(40 << 20));
      disk.checkpoint("keys");
      assertThat(Files.readAllLines(Path.of("/proc/self/maps")))
          .filteredOn(line -> line.contains(folder.getFileName().toString()))
          .isNotEmpty()
          .noneMatch(line -> line.endsWith("(deleted)"));
    }
  }

  @Test
  void chroniclesOwnTailerReadsASealedSegment() throws Exception {
    try (TestVolume disk = new TestVolume(folder)) {
      disk.commit("first", "second");
      disk.volume.roll();
    }
    List<String> excerpts = new ArrayList<>();
    try (ChronicleQueue queue = QueueWriter.builder(queues(folder, "log").get(0)).build();
        ExcerptTailer tailer = queue.createTailer()) {
      for (Bytes<?> bytes = Bytes.allocateElasticOnHeap(); tailer.readBytes(bytes); bytes.clear()) {
        excerpts.add(bytes.readSkip(RecordPieces.HEADER_BYTES).to8bitString().replace("\0", ""));
      }
    }
    assertThat(excerpts).hasSize(3).endsWith("first", "second");
  }

  @Test
  void folderInUseIsRefusedUntilItIsClosed() throws Exception {
    try (TestVolume disk = new TestVolume(folder)) {
      assertThatThrownBy(() -> new TestVolume(folder.resolve(".")))
          .isInstanceOf(HaltException.class)
          .hasMessageContaining("is in use");
      disk.commit("a");
    }
    assertThat(reopened(folder)).containsExactly("a");
  }

  @Test
  void fileInPlaceOfTheFolderIsNamed() throws Exception {
    Path file = Files.createFile(folder.resolve("file"));
    assertThatThrownBy(() -> new TestVolume(file))
        .isInstanceOf(HaltException.class)
        .hasMessage("cannot open data folder %s: %s is in the way", file, file);
  }

  @Test
  void failedWriteHaltsAndConfirmsNothing() throws Exception {
    try (TestVolume disk = new TestVolume(folder)) {
      disk.commit("a");
      Files.createDirectory(folder.resolve("manifest.new"));
      disk.volume.roll();
      assertThatThrownBy(() -> disk.commit("b"))
          .isInstanceOf(HaltException.class)
          .hasMessageStartingWith("cannot write to data folder");
    }
    Files.delete(folder.resolve("manifest.new"));
    assertThat(reopened(folder)).containsExactly("a");
  }
}
