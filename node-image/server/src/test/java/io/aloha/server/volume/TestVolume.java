package io.aloha.server.volume;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aloha.engine.host.DamageException;
import io.aloha.engine.host.Volume;
import io.aloha.server.ManualLoop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A volume whose records are text and whose calls wait for their callbacks. */
final class TestVolume implements AutoCloseable {
  final ManualLoop loop = new ManualLoop();
  final ChronicleVolume volume;

  TestVolume(Path folder) {
    volume = ChronicleVolume.open(folder, loop);
  }

  void append(String... records) {
    for (String record : records) {
      volume.append(record.getBytes(ISO_8859_1));
    }
  }

  void commit(String... records) {
    append(records);
    loop.finish(volume::sync);
  }

  Volume.CheckpointDraft draft(String... records) {
    Volume.CheckpointDraft draft = volume.draftCheckpoint();
    for (String record : records) {
      loop.finish(done -> draft.append(record.getBytes(ISO_8859_1), done));
    }
    return draft;
  }

  void publish(Volume.CheckpointDraft draft, long firstSegment) {
    loop.finish(done -> draft.publish(firstSegment, done));
  }

  /** Replaces all that the volume holds. */
  void checkpoint(String... records) {
    long first = volume.roll();
    publish(draft(records), first);
  }

  List<String> log() throws DamageException {
    try (Volume.Cursor cursor = volume.readLog()) {
      return rest(cursor);
    }
  }

  /** The checkpoint's records, then the log's. */
  List<String> all() throws DamageException {
    try (Volume.Cursor cursor = volume.readCheckpoint()) {
      List<String> records = rest(cursor);
      records.addAll(log());
      return records;
    }
  }

  @Override
  public void close() {
    volume.close();
  }

  static List<String> reopened(Path folder) throws DamageException {
    try (TestVolume volume = new TestVolume(folder)) {
      return volume.all();
    }
  }

  static List<String> rest(Volume.Cursor cursor) throws DamageException {
    List<String> records = new ArrayList<>();
    for (byte[] record = cursor.next(); record != null; record = cursor.next()) {
      records.add(new String(record, ISO_8859_1));
    }
    return records;
  }

  /** The queue folders of one kind, oldest first. */
  static List<Path> queues(Path folder, String kind) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.filter(it -> it.getFileName().toString().startsWith(kind)).sorted().toList();
    }
  }

  static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> entries = Files.walk(folder)) {
      return entries.filter(Files::isRegularFile).sorted().toList();
    }
  }

  /** Copies over {@code to}. Of an open volume at rest, that is what killing it would leave. */
  static Path copy(Path from, Path to) throws IOException {
    for (Path file : files(from)) {
      if (!file.endsWith("lock")) {
        Path target = to.resolve(from.relativize(file));
        Files.createDirectories(target.getParent());
        Files.copy(file, target, StandardCopyOption.REPLACE_EXISTING);
      }
    }
    return to;
  }
}
