package io.aloha.chaos.backup;

import static io.aloha.chaos.backup.TestCluster.shape;

import io.aloha.chaos.process.Program;
import io.aloha.server.backup.Source;
import io.aloha.server.backup.stored.Location;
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
    Program.run("tar", "-xzf", fixture.resolve("data.tar.gz"), "-C", folder).succeeded();
    try (TestCluster cluster = TestCluster.start(folder, shape(2, 1))) {
      FixtureData.check(cluster, FixtureData.afterSecond());
    }
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void theBackupAndItsArchiveRestore(Path fixture) throws IOException {
    Location location = Location.folder(fixture.resolve("backup"));
    Instant beforeTheFlush = Instant.parse(Files.readString(fixture.resolve("moment")).strip());
    check("first", new Source(location, "first", null), FixtureData.afterFirst());
    check("second", new Source(location, null, beforeTheFlush), FixtureData.afterSecond());
    check("third", new Source(location, null, null), FixtureData.afterThird());
  }

  private void check(String data, Source source, Map<String, FixtureData.Value> keys) {
    try (TestCluster cluster = TestCluster.restored(folder.resolve(data), shape(1, 1), source)) {
      FixtureData.check(cluster, keys);
    }
  }
}
