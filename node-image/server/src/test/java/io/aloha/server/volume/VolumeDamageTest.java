package io.aloha.server.volume;

import static io.aloha.server.volume.TestVolume.copy;
import static io.aloha.server.volume.TestVolume.queues;
import static io.aloha.server.volume.TestVolume.reopened;
import static io.aloha.server.volume.TestVolume.rest;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.cluster.HaltException;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.wire.Encoder;
import io.aloha.engine.host.DamageException;
import io.aloha.engine.host.Volume;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VolumeDamageTest {
  private static final String MANIFEST = "manifest";
  private static final String WATERMARK = "watermark";
  private static final String SEALED = "log-000000000002/19700101HX.cq4";
  private static final String CHECKPOINT = "checkpoint-000000000003/19700101HX.cq4";
  private static final String OPEN = "log-000000000004/19700101HX.cq4";
  private static final List<String> RECORDS =
      List.of("keys one", "keys two", "sealed one", "sealed two", "open one", "open two");

  @TempDir Path root;
  private Path folder;
  private final Map<String, byte[]> sound = new LinkedHashMap<>();

  @BeforeEach
  void writeVolume() throws IOException {
    folder = root.toRealPath().resolve("volume");
    write(folder);
    try (RandomAccessFile open = new RandomAccessFile(folder.resolve(OPEN).toFile(), "rw")) {
      open.setLength(2048);
    }
    for (String name : List.of(MANIFEST, WATERMARK, SEALED, CHECKPOINT, OPEN)) {
      sound.put(name, Files.readAllBytes(folder.resolve(name)));
    }
  }

  /** Flips every byte that is in use, and a sample of the zeros between them. */
  @ParameterizedTest
  @ValueSource(strings = {MANIFEST, WATERMARK, SEALED, CHECKPOINT, OPEN})
  void flippedByteGivesTheRightRecordsOrNamesItsFile(String name) throws Exception {
    byte[] bytes = sound.get(name);
    String text = new String(bytes, ISO_8859_1);
    int flips = 0;
    for (int offset = 0; offset < bytes.length; offset++) {
      if (offset % 256 == 0 || isNearData(bytes, offset)) {
        byte[] flipped = bytes.clone();
        flipped[offset] ^= (byte) (1 << (flips++ % 7));
        int at = offset;
        boolean vital =
            name.equals(MANIFEST) || RECORDS.stream().anyMatch(it -> text.startsWith(it, at));
        boolean damaged = isDamagedWith(name, flipped);
        assertThat(damaged || !vital).as("a flip at %d is noticed", offset).isTrue();
        assertThat(damaged && name.equals(WATERMARK)).as("one slot suffices").isFalse();
      }
    }
    assertThat(flips).isGreaterThan(40);
  }

  @ParameterizedTest
  @ValueSource(strings = {MANIFEST, SEALED, CHECKPOINT, OPEN})
  void shortOrZeroedEndIsDamage(String name) throws Exception {
    byte[] bytes = sound.get(name);
    int end = new String(bytes, ISO_8859_1).replaceAll("\0+\\z", "").length();
    for (int kept = end - 1; kept >= 0; kept -= end - kept < 48 ? 1 : 97) {
      byte[] shorter = Arrays.copyOf(bytes, kept);
      assertThat(isDamagedWith(name, shorter)).as("cut at %d", kept).isTrue();
      assertThat(isDamagedWith(name, Arrays.copyOf(shorter, bytes.length)))
          .as("zeroed from %d", kept)
          .isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {MANIFEST, WATERMARK, SEALED, CHECKPOINT, OPEN})
  void missingFileStaysDamageUntilACheckpointReplacesIt(String name) throws Exception {
    Files.delete(folder.resolve(name));
    for (int run = 0; run < 2; run++) {
      try (TestVolume disk = new TestVolume(folder)) {
        disk.commit("new");
        assertThatThrownBy(disk::all)
            .isInstanceOf(DamageException.class)
            .hasMessageStartingWith(folder.resolve(name) + " is damaged at offset 0");
      }
    }
    assertThat(sound.keySet())
        .filteredOn(other -> !other.equals(name))
        .allMatch(other -> Files.exists(folder.resolve(other)));
    try (TestVolume disk = new TestVolume(folder)) {
      disk.checkpoint("copied keys");
      disk.commit("after");
      assertThat(disk.all()).containsExactly("copied keys", "after");
      assertThat(queues(folder, "log")).hasSize(1);
      assertThat(queues(folder, "checkpoint")).hasSize(1);
    }
    assertThat(reopened(folder)).containsExactly("copied keys", "after");
  }

  @Test
  void segmentOfAnotherVolumeIsDamage() throws Exception {
    write(root.resolve("other"));
    Files.copy(root.resolve("other").resolve(SEALED), folder.resolve(SEALED), REPLACE_EXISTING);
    assertThatThrownBy(() -> reopened(folder)).isInstanceOf(DamageException.class);
  }

  @Test
  void swappedRecordsAreDamage() throws Exception {
    String text = new String(sound.get(SEALED), ISO_8859_1);
    int framing = Integer.BYTES + RecordPieces.HEADER_BYTES;
    int length = framing + "sealed one".length();
    String one = text.substring(text.indexOf("sealed one") - framing).substring(0, length);
    String two = text.substring(text.indexOf("sealed two") - framing).substring(0, length);
    String swapped = text.replace(one, "<one>").replace(two, one).replace("<one>", two);
    assertThat(isDamagedWith(SEALED, swapped.getBytes(ISO_8859_1))).isTrue();
  }

  @Test
  void newerFormatHaltsAndIsLeftAlone() throws Exception {
    byte[] newer =
        VolumeFormat.end(
            new Encoder().raw(sound.get(MANIFEST), 0, 8).u16(Levels.NEWEST + 1).text("news"));
    Files.write(folder.resolve(MANIFEST), newer);
    Path before = copy(folder, root.resolve("before"));
    assertThatThrownBy(() -> reopened(folder))
        .isInstanceOf(HaltException.class)
        .hasMessageContaining(
            "manifest has format %d, but this release reads only up to %d",
            Levels.NEWEST + 1, Levels.NEWEST);
    for (String name : sound.keySet()) {
      assertThat(folder.resolve(name)).hasSameBinaryContentAs(before.resolve(name));
    }
  }

  private static void write(Path target) {
    try (TestVolume disk = new TestVolume(target)) {
      disk.checkpoint("keys one", "keys two");
      disk.commit("sealed one", "sealed two");
      disk.volume.roll();
      disk.commit("open one");
      disk.commit("open two");
    }
  }

  private static boolean isNearData(byte[] bytes, int offset) {
    int word = offset & ~3;
    return !Arrays.equals(Arrays.copyOfRange(bytes, word, word + 4), new byte[4]);
  }

  /** Recovers and reads the volume with one file replaced, without starting a new segment. */
  private boolean isDamagedWith(String name, byte[] content) throws IOException {
    for (Map.Entry<String, byte[]> file : sound.entrySet()) {
      byte[] wanted = file.getKey().equals(name) ? content : file.getValue();
      Path path = folder.resolve(file.getKey());
      if (!Arrays.equals(Files.readAllBytes(path), wanted)) {
        Files.write(path, wanted);
      }
    }
    try (VolumeFolder held = VolumeFolder.hold(folder)) {
      VolumeManifest manifest = VolumeRecovery.run(held);
      try (Volume.Cursor checkpoint = new CheckpointCursor(held, manifest);
          Volume.Cursor log = new LogCursor(held, new LogBacklog(manifest))) {
        List<String> records = rest(checkpoint);
        records.addAll(rest(log));
        assertThat(records).isEqualTo(RECORDS);
        return false;
      } catch (DamageException e) {
        assertThat(e).hasMessageStartingWith(folder.resolve(name) + " is damaged at offset ");
        return true;
      }
    }
  }
}
