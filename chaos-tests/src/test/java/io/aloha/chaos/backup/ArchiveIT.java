package io.aloha.chaos.backup;

import static io.aloha.chaos.backup.BackupTestCluster.LIMIT;
import static io.aloha.chaos.backup.BackupTestCluster.NOTES;
import static io.aloha.chaos.backup.BackupTestCluster.shape;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.chaos.process.FinishedProgram;
import io.aloha.cluster.HaltException;
import io.aloha.tools.backup.Archiver;
import io.aloha.tools.backup.RestorePlan;
import io.aloha.tools.backup.RestoreSource;
import io.aloha.tools.backup.stored.BackupCatalog;
import io.aloha.tools.backup.stored.BackupLocation;
import io.aloha.tools.backup.stored.ChangeArchive;
import io.aloha.tools.local.LocalResource;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;

/** Archivers that stop, overlap and fall behind, and clusters whose history breaks. */
@Tag("slow")
class ArchiveIT {
  @TempDir Path folder;
  private Path data;
  private BackupLocation location;
  private int restores;

  @BeforeEach
  void choose() {
    data = folder.resolve("data");
    location = BackupLocation.folder(folder.resolve("backups"));
  }

  @Test
  void archiversTakeOverFromEachOtherAcrossARestartOfTheCluster() {
    try (BackupTestCluster cluster = BackupTestCluster.start(data, shape(2, 1))) {
      cluster.archive(location).close();
      cluster.call("MSET", "before", "1", "gone", "1");
    }
    long[] counts;
    try (BackupTestCluster cluster = BackupTestCluster.start(data, shape(2, 1));
        Archiver one = cluster.archive(location)) {
      cluster.call("DEL", "gone");
      TransferLoad transfers = new TransferLoad(cluster);
      try (transfers;
          Archiver other = cluster.archive(location)) {
        for (int round = 0; round < 2; round++) {
          cluster.awaitArchived(one);
          cluster.awaitArchived(other);
        }
      }
      counts = transfers.acknowledged();
      cluster.awaitArchived(one);
    }
    assertThat(new BackupCatalog(location).names()).hasSize(1);
    assertThat(ChangeArchive.all(location).get(0).ranges()).hasSize(1);
    try (BackupTestCluster copy = restore(null)) {
      TransferLoad.check(copy, counts, counts);
      assertThat(keys(copy)).containsEntry("before", "1").doesNotContainKey("gone");
    }
  }

  @Test
  void aGapLeadsToANewBaseAndItsTimesAreRefused() {
    Instant inTheGap;
    LocalResource withHistory = shape(1, 1);
    // The versions of the gap stay readable, but what they changed was not kept.
    withHistory.spec().history.retention = "1h";
    try (BackupTestCluster cluster = BackupTestCluster.start(data, withHistory)) {
      cluster.archive(location).close();
      FinishedProgram.aloha(
              "backup",
              "archive",
              "--release",
              "--port",
              cluster.frontEnd(0).port(),
              "--to",
              location.describe(""))
          .succeeded();
      cluster.call("SET", "unarchived", "1");
      inTheGap = cluster.moment();
      try (Archiver archiver = cluster.archive(location)) {
        cluster.call("SET", "archived", "2");
        cluster.awaitArchived(archiver);
      }
    }
    assertThat(new BackupCatalog(location).names()).hasSize(2);
    assertThatThrownBy(() -> RestorePlan.of(new RestoreSource(location, null, inTheGap), NOTES))
        .hasMessageContaining("is outside the archive");
    try (BackupTestCluster copy = restore(null)) {
      assertThat(keys(copy)).isEqualTo(Map.of("unarchived", "1", "archived", "2"));
    }
  }

  @Test
  void aForcedRecoveryStartsANewHistoryAndKeepsTheOld() {
    Map<String, String> all = Map.of("a", "1", "b", "2", "c", "3", "d", "4");
    Instant beforeTheLoss;
    try (BackupTestCluster cluster = BackupTestCluster.start(data, shape(2, 1));
        Archiver archiver = cluster.archive(location)) {
      all.forEach((key, value) -> cluster.call("SET", key, value));
      beforeTheLoss = cluster.moment();
      cluster.awaitArchived(archiver);
    }
    FinishedProgram.run("rm", "-r", data.resolve("volumes/bank-be-1-0")).succeeded();
    Map<String, String> left;
    try (BackupTestCluster cluster = BackupTestCluster.launch(data, shape(2, 1))) {
      cluster.await(() -> recovers(cluster));
      cluster.awaitReady().archive(location).close();
      left = keys(cluster);
    }
    assertThat(left).isNotEmpty().hasSizeLessThan(all.size());
    assertThat(ChangeArchive.all(location)).hasSize(2);
    try (BackupTestCluster copy = restore(null)) {
      assertThat(keys(copy)).isEqualTo(left);
    }
    try (BackupTestCluster copy = restore(beforeTheLoss)) {
      assertThat(keys(copy)).isEqualTo(all);
    }
  }

  @Test
  void aClusterStartedFromOldVolumesDoesNotExtendTheArchiveThatItHasLeft() {
    Path old = folder.resolve("old");
    try (BackupTestCluster cluster = BackupTestCluster.start(data, shape(1, 1))) {
      cluster.archive(location).close();
    }
    FinishedProgram.run("cp", "-a", data, old).succeeded();
    long end;
    try (BackupTestCluster cluster = BackupTestCluster.start(data, shape(1, 1));
        Archiver archiver = cluster.archive(location)) {
      cluster.call("SET", "line", "first");
      cluster.awaitArchived(archiver);
      end = archiver.status().last().orElseThrow().through();
    }
    try (BackupTestCluster cluster = BackupTestCluster.start(old, shape(1, 1))) {
      while ((Long) cluster.call("ALOHA.VERSION") <= end) {
        cluster.call("SET", "line", "second");
      }
      try (Archiver archiver = new Archiver(cluster.frontEnd(0), location, LIMIT, NOTES).start()) {
        cluster.await(() -> archiver.status().message().contains("older copy of its volumes"));
        assertThat(archiver.status().stalled()).isTrue();
      }
    }
    try (BackupTestCluster copy = restore(null)) {
      assertThat(keys(copy)).isEqualTo(Map.of("line", "first"));
    }
  }

  private static boolean recovers(BackupTestCluster cluster) {
    try {
      return !cluster.frontEnd(0).recover(1, true).isEmpty();
    } catch (HaltException notYet) {
      return false;
    }
  }

  private BackupTestCluster restore(Instant time) {
    return BackupTestCluster.restored(
        folder.resolve("copy" + restores++), shape(1, 1), new RestoreSource(location, null, time));
  }

  private static Map<String, String> keys(BackupTestCluster cluster) {
    try (Jedis jedis = cluster.connect()) {
      return jedis.keys("*").stream().collect(Collectors.toMap(key -> key, jedis::get));
    }
  }
}
