package io.aloha.chaos.backup;

import static io.aloha.chaos.backup.BackupTestCluster.shape;

import io.aloha.chaos.process.FinishedProgram;
import io.aloha.tools.backup.RestoreSource;
import io.aloha.tools.backup.stored.BackupLocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What earlier releases stored still opens, with every key. If this fails, fix the release. */
class FixturesIT {
  @TempDir Path folder;

  static List<Path> fixtures() throws IOException {
    try (Stream<Path> entries = Files.list(FixtureData.FOLDER)) {
      return entries.filter(Files::isDirectory).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void theDataFolderOpens(Path fixture) {
    FinishedProgram.run("tar", "-xzf", fixture.resolve("data.tar.gz"), "-C", folder).succeeded();
    try (BackupTestCluster cluster = BackupTestCluster.start(folder, shape(2, 1))) {
      FixtureData.check(cluster, FixtureData.afterSecond());
    }
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void theBackupAndItsArchiveRestore(Path fixture) throws IOException {
    BackupLocation location = BackupLocation.folder(fixture.resolve("backup"));
    Instant beforeTheFlush = Instant.parse(Files.readString(fixture.resolve("moment")).strip());
    check("first", new RestoreSource(location, "first", null), FixtureData.afterFirst());
    check("second", new RestoreSource(location, null, beforeTheFlush), FixtureData.afterSecond());
    check("third", new RestoreSource(location, null, null), FixtureData.afterThird());
  }

  private void check(String data, RestoreSource source, Map<String, FixtureData.Value> keys) {
    try (BackupTestCluster cluster =
        BackupTestCluster.restored(folder.resolve(data), shape(1, 1), source)) {
      FixtureData.check(cluster, keys);
    }
  }
}
