package io.aloha.server.volume;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.aloha.cluster.HaltException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * An older release would take a record of a higher level for damage. It stops at a manifest of a
 * newer format, so that format must be on the disk before any such record.
 */
class VolumeLevelTest {
  @TempDir Path folder;

  @Test
  void manifestKeepsTheFirstFormatUntilTheLevelRises() throws Exception {
    try (TestVolume disk = new TestVolume(folder)) {
      disk.volume.raiseLevel(1);
      disk.checkpoint("keys");
      disk.commit("old");
      assertThat(format()).isEqualTo(1);
      disk.volume.raiseLevel(2);
      disk.commit("new");
      assertThat(format()).isEqualTo(2);
    }
    assertThat(TestVolume.reopened(folder)).containsExactly("keys", "old", "new");
  }

  @Test
  void levelNeverFalls() throws Exception {
    try (TestVolume disk = new TestVolume(folder)) {
      disk.volume.raiseLevel(2);
    }
    try (TestVolume disk = new TestVolume(folder)) {
      disk.volume.raiseLevel(1);
      disk.checkpoint("keys");
      disk.commit("record");
    }
    assertThat(format()).isEqualTo(2);
    Files.delete(folder.resolve("watermark"));
    new TestVolume(folder).close();
    assertThat(format()).isEqualTo(2);
  }

  @Test
  void noNewRecordIsWrittenIfTheManifestCannotBeRaised() throws Exception {
    try (TestVolume disk = new TestVolume(folder)) {
      disk.commit("old");
      Files.createDirectory(folder.resolve("manifest.new"));
      disk.volume.raiseLevel(2);
      assertThatThrownBy(() -> disk.commit("new")).isInstanceOf(HaltException.class);
    }
    Files.delete(folder.resolve("manifest.new"));
    assertThat(format()).isEqualTo(1);
    assertThat(TestVolume.reopened(folder)).containsExactly("old");
  }

  @Test
  void raisedManifestCountsOnlyRecordsThatAreSynced() throws Exception {
    try (TestVolume disk = new TestVolume(folder)) {
      disk.commit("synced");
      // So large that it is written without waiting for a sync.
      disk.append("x".repeat(1 << 20));
      Path segment = RecordPieces.file(TestVolume.queues(folder, "log").get(0));
      await()
          .atMost(Duration.ofMinutes(2))
          .until(() -> Files.readAllBytes(segment)[1 << 20] == 'x');
      disk.volume.raiseLevel(2);
      await().atMost(Duration.ofMinutes(2)).until(() -> format() == 2);
      Path manifest = folder.resolve("manifest");
      QueueExtent open = VolumeManifest.decode(manifest, Files.readAllBytes(manifest)).open();
      assertThat(SyncWatermark.read(folder.resolve("watermark"), open))
          .isEqualTo(open.records())
          .isEqualTo(2);
    }
  }

  /** The 16 bits after the magic, where every release looks. */
  private int format() throws IOException {
    byte[] manifest = Files.readAllBytes(folder.resolve("manifest"));
    return ByteBuffer.wrap(manifest).order(ByteOrder.LITTLE_ENDIAN).getShort(Long.BYTES);
  }
}
