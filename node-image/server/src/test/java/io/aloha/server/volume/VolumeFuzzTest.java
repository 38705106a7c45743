package io.aloha.server.volume;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.wire.MalformedException;
import io.aloha.engine.host.DamageException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The readers of a log's records and of the manifest that lists its segments. */
public class VolumeFuzzTest {
  private static final QueueExtent SEGMENT = new QueueExtent(1, 0x5A17, 0);
  private static final List<byte[]> RECORDS =
      Stream.of("a", "a", "four", "seven..", "long".repeat(80), "\0\0\0\0\0\0\0\0", "last")
          .map(text -> text.getBytes(US_ASCII))
          .toList();
  private static final int EDIT_BYTES = 8;

  private static Path queue;
  private static byte[] sound;

  @BeforeAll
  public static void fuzzerInitialize() throws IOException {
    queue = Files.createTempDirectory("aloha-fuzz");
    QueueWriter writer = new QueueWriter(queue, SEGMENT);
    for (byte[] record : RECORDS) {
      writer.append(record);
    }
    writer.finish();
    sound = Files.readAllBytes(RecordPieces.file(queue));
  }

  @AfterAll
  public static void fuzzerTearDown() throws IOException {
    Files.delete(RecordPieces.file(queue));
    Files.delete(queue);
  }

  /** Takes the bytes for edits to a log's file, and for a manifest with a right checksum. */
  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    var unused = recordsReadAfter(input);
    VolumeManifest manifest;
    try {
      manifest =
          VolumeManifest.decode(
              queue, VolumeFormat.end(VolumeFormat.begin().raw(input, 0, input.length)));
    } catch (MalformedException e) {
      return;
    }
    assertThat(VolumeManifest.decode(queue, manifest.encode())).isEqualTo(manifest);
  }

  @Test
  void editedLogGivesItsRecordsInOrderOrReportsDamage() throws IOException {
    assertThat(recordsReadAfter(new byte[0])).isEqualTo(RECORDS.size());
    Random random = new Random(1);
    int damaged = 0;
    for (int round = 0; round < 1_000; round++) {
      byte[] edits = new byte[EDIT_BYTES * random.nextInt(1, 4)];
      random.nextBytes(edits);
      damaged += recordsReadAfter(edits) < RECORDS.size() ? 1 : 0;
      fuzzerTestOneInput(edits);
    }
    assertThat(damaged).isBetween(100, 999);
  }

  /** Checks that each record that is read is the one written there, and counts them. */
  private static int recordsReadAfter(byte[] edits) throws IOException {
    Files.write(RecordPieces.file(queue), edited(ByteBuffer.wrap(edits)));
    int count = 0;
    try (QueueReader reader = new QueueReader(queue, SEGMENT)) {
      for (; count < RECORDS.size(); count++) {
        assertThat(reader.next()).isEqualTo(RECORDS.get(count));
      }
    } catch (DamageException e) {
      assertThat(e).hasMessageContaining(RecordPieces.file(queue).toString());
    }
    return count;
  }

  private static byte[] edited(ByteBuffer edits) {
    byte[] bytes = sound.clone();
    int end = bytes.length;
    while (edits.remaining() >= EDIT_BYTES) {
      int kind = edits.get() & 7;
      byte value = edits.get();
      int at = edits.getChar() % bytes.length;
      int from = edits.getChar() % bytes.length;
      int length = Math.min(edits.getChar() % 64, bytes.length - Math.max(at, from));
      switch (kind) {
        case 0 -> end = at;
        case 1 -> Arrays.fill(bytes, at, at + length, value);
        case 2, 3 -> System.arraycopy(bytes, from, bytes, at, length);
        default -> bytes[at] = value;
      }
    }
    return Arrays.copyOf(bytes, end);
  }
}
