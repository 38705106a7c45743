package io.aloha.tools.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.wire.Encoder;
import io.aloha.store.backup.BackupChunk;
import io.aloha.tools.backup.stored.ArchiveSegment;
import io.aloha.tools.backup.stored.ArchiveSegment.Change;
import io.aloha.tools.backup.stored.BackupAttempt;
import io.aloha.tools.backup.stored.BackupLocation;
import io.aloha.tools.backup.stored.BackupManifest;
import io.aloha.tools.backup.stored.ChangeArchive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A folder of made-up backups and archives, in which version n has the time of hour n. */
final class BackupFixture {
  static final String FIRST = "00000000000000aa-1";
  static final String SECOND = "00000000000000bb-1";

  final Path folder;
  final BackupLocation location;
  final List<String> notes = new ArrayList<>();
  final ProgressListener progress = ProgressListener.ofNotes(notes::add);

  /** The level of the cluster that the next files come from. */
  int level = Levels.FIRST;

  BackupFixture(Path folder) {
    this.folder = folder;
    location = BackupLocation.folder(folder);
  }

  static Instant hour(long number) {
    return Instant.parse("2030-01-01T00:00:00Z").plusSeconds(3_600 * number);
  }

  /** Takes words like {@code flush}, {@code key=value}, and {@code key} to delete it. */
  static byte[] chunk(String... words) {
    Encoder out = new Encoder().u8(1).flag(List.of(words).contains("flush"));
    for (String word : words) {
      String[] parts = word.split("=", -1);
      if (parts.length == 2) {
        out.u8(1).sized(parts[0].getBytes(UTF_8)).number(0).sized(parts[1].getBytes(UTF_8));
      } else if (!word.equals("flush")) {
        out.u8(0).sized(word.getBytes(UTF_8));
      }
    }
    return out.finish();
  }

  static Change change(long version, String... words) {
    return new Change(version, hour(version), chunk(words));
  }

  BackupManifest backup(String name, String history, long version, String... keys) {
    BackupAttempt attempt = new BackupAttempt(location, name);
    attempt.add(chunk(keys));
    return attempt.finish(history, version, hour(version), level, keys.length).orElseThrow();
  }

  Path segment(String history, long after, long through, Change... changes) {
    ChangeArchive archive = new ChangeArchive(location, history);
    ArchiveSegment segment = new ArchiveSegment(after, through, hour(through));
    archive.write(segment, level, List.of(changes));
    return Path.of(archive.describe(segment));
  }

  RestorePlan plan(String name, Instant time) {
    return RestorePlan.of(new RestoreSource(location, name, time), progress);
  }

  /** The keys that a restore would leave. */
  Map<String, String> restore(String name, Instant time) {
    Map<String, String> keys = new TreeMap<>();
    BackupChunk.Visitor loader =
        new BackupChunk.Visitor() {
          @Override
          public void flush() {
            keys.clear();
          }

          @Override
          public void delete(byte[] key) {
            keys.remove(new String(key, UTF_8));
          }

          @Override
          public void put(byte[] key, byte[] value, long expiryMillis) {
            keys.put(new String(key, UTF_8), new String(value, UTF_8));
          }
        };
    new PlanReplay(plan(name, time), loader, progress).run();
    return keys;
  }

  List<Path> files(String ending) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile)
          .filter(file -> file.toString().endsWith(ending))
          .sorted()
          .toList();
    }
  }
}
