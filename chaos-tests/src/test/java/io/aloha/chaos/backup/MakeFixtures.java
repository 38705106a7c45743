package io.aloha.chaos.backup;

import static io.aloha.chaos.backup.BackupTestCluster.NOTES;
import static io.aloha.chaos.backup.BackupTestCluster.shape;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.process.FinishedProgram;
import io.aloha.tools.backup.Archiver;
import io.aloha.tools.backup.BackupPruner;
import io.aloha.tools.backup.stored.BackupLocation;
import io.aloha.tools.local.LocalResource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;

/** Adds a set of fixtures in today's formats. No build runs it unasked; docs/backup.md says how. */
class MakeFixtures {
  @TempDir Path folder;

  @Test
  void make() throws IOException {
    assertThat(System.getProperty("fixture")).as("-Dfixture=NAME").isNotBlank();
    Path fixture = Files.createDirectory(FixtureData.FOLDER.resolve(System.getProperty("fixture")));
    makeBackup(fixture);
    makeDataFolder(fixture);
  }

  private void makeBackup(Path fixture) throws IOException {
    BackupLocation location = BackupLocation.folder(fixture.resolve("backup"));
    try (BackupTestCluster cluster =
            BackupTestCluster.start(folder.resolve("backed-up"), shape(2, 1));
        Jedis jedis = cluster.connect();
        Archiver archiver = cluster.archive(location)) {
      FixtureData.writeFirst(jedis);
      cluster.backUp(location, "first", NOTES);
      cluster.await(() -> !jedis.exists("expired"));
      FixtureData.writeSecond(jedis);
      Files.writeString(fixture.resolve("moment"), cluster.moment() + "\n");
      FixtureData.writeThird(jedis);
      cluster.awaitArchived(archiver);
    }
    assertThat(new BackupPruner(location, NOTES).prune(1, List.of(), Instant.now())).hasSize(1);
  }

  /** Queue files are sparse, hence the archive. */
  private void makeDataFolder(Path fixture) throws IOException {
    Path data = folder.resolve("data");
    LocalResource eager = shape(2, 1);
    eager.spec().checkpoint.interval = "1s";
    try (BackupTestCluster cluster = BackupTestCluster.start(data, eager);
        Jedis jedis = cluster.connect()) {
      FixtureData.writeFirst(jedis);
      cluster.await(() -> !jedis.exists("expired"));
      for (String node : List.of("bank-be-0-0", "bank-be-1-0")) {
        Path volume = data.resolve("volumes").resolve(node);
        List<Path> earlier = checkpoints(volume);
        cluster.await(
            () -> {
              // Only a back end with new log writes a checkpoint.
              jedis.mset("a", "100", "b", "100");
              List<Path> now = checkpoints(volume);
              return !now.isEmpty() && Collections.disjoint(now, earlier);
            });
      }
    }
    try (BackupTestCluster cluster = BackupTestCluster.start(data, shape(2, 1));
        Jedis jedis = cluster.connect()) {
      FixtureData.writeSecond(jedis);
    }
    FinishedProgram.run(
            "tar",
            "--sparse",
            "--owner=0",
            "--group=0",
            "--numeric-owner",
            "-czf",
            fixture.resolve("data.tar.gz"),
            "-C",
            data,
            "cluster.properties",
            "documents",
            "volumes")
        .succeeded();
  }

  private static List<Path> checkpoints(Path volume) throws IOException {
    try (Stream<Path> entries = Files.list(volume)) {
      return entries.filter(one -> one.getFileName().toString().startsWith("checkpoint-")).toList();
    }
  }
}
