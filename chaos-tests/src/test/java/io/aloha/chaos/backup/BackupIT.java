package io.aloha.chaos.backup;

import static io.aloha.chaos.backup.BackupTestCluster.LIMIT;
import static io.aloha.chaos.backup.BackupTestCluster.NOTES;
import static io.aloha.chaos.backup.BackupTestCluster.shape;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.tools.backup.Archiver;
import io.aloha.tools.backup.RestoreSource;
import io.aloha.tools.backup.Restorer;
import io.aloha.tools.backup.RetryPolicy;
import io.aloha.tools.backup.stored.BackupCatalog;
import io.aloha.tools.backup.stored.BackupLocation;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.params.SetParams;

/** Backups and archives of a cluster that trades, fails over and reshards meanwhile. */
class BackupIT {
  private static final FillerKeys BALLAST = new FillerKeys(8);

  @TempDir Path folder;
  private BackupLocation location;
  private final List<Copy> copies = new ArrayList<>();

  /** A state to restore, and what the tellers had been told just before and after it. */
  private record Copy(RestoreSource source, long[] least, long[] most) {}

  @BeforeEach
  void choose() {
    location = BackupLocation.folder(folder.resolve("backups"));
  }

  @Test
  @Tag("slow")
  void aBackupDuringTransfersOnTwoPartitionsIsRestoredIntoThree() {
    long expiry = Instant.now().plusSeconds(3_600).toEpochMilli();
    try (BackupTestCluster old = BackupTestCluster.start(folder.resolve("old"), shape(2, 2));
        Jedis jedis = old.connect();
        TransferLoad transfers = new TransferLoad(old)) {
      BALLAST.write(jedis);
      jedis.set("expiring", "soon", SetParams.setParams().pxAt(expiry));
      backUp(old, transfers, "one", () -> jedis.del("expiring", "filler:7:7"));
      assertThatThrownBy(() -> old.backUp(location, "one", NOTES))
          .hasMessageContaining("never overwritten");
    }
    Copy copy = copies.get(0);
    try (BackupTestCluster cluster =
            BackupTestCluster.restored(folder.resolve("new"), shape(3, 2), copy.source());
        Jedis jedis = cluster.connect()) {
      TransferLoad.check(cluster, copy.least(), copy.most());
      BALLAST.check(jedis);
      assertThat(jedis.pexpireTime("expiring")).isEqualTo(expiry);
      assertThat(jedis.dbSize()).isEqualTo(new BackupCatalog(location).get("one").keys());
      assertThat((Long) cluster.call("ALOHA.VERSION"))
          .isGreaterThan(new BackupCatalog(location).get("one").version());
      jedis.set("expiring", "written since");
      assertThat(Restorer.into(cluster.frontEnd(1), copy.source(), new RetryPolicy(LIMIT, NOTES)))
          .isEmpty();
      assertThat(jedis.get("expiring")).isEqualTo("written since");
    }
  }

  @Test
  void aBackupAndAnArchiveGoOnThroughTheDeathOfTheirFrontEndAndTheirBackEnd() {
    try (BackupTestCluster old =
            BackupTestCluster.startProcesses(folder.resolve("old"), shape(1, 2));
        Jedis jedis = old.connect();
        Archiver archiver = old.archive(location);
        TransferLoad transfers = new TransferLoad(old)) {
      String base = archiver.status().base().orElseThrow();
      BALLAST.write(jedis);
      backUp(
          old,
          transfers,
          "one",
          () -> old.kill(old.awaitStatus(status -> status.ready()).primary(0).name()),
          old::awaitReady,
          () -> {
            old.kill("bank-fe-1");
            old.awaitReady();
          });
      markMoment(old, transfers, base);
      old.awaitArchived(archiver);
    }
    checkCopies();
  }

  @Test
  @Tag("slow")
  void aBackupAndAnArchiveGoOnThroughAReshard() {
    try (BackupTestCluster old = BackupTestCluster.start(folder.resolve("old"), shape(2, 1));
        Jedis jedis = old.connect();
        Archiver archiver = old.archive(location);
        TransferLoad transfers = new TransferLoad(old)) {
      String base = archiver.status().base().orElseThrow();
      BALLAST.write(jedis);
      backUp(
          old,
          transfers,
          "growing",
          () -> old.apply(shape(3, 1)),
          () -> old.awaitStatus(status -> status.node("bank-be-2-0").isPresent()));
      old.awaitReady();
      old.apply(shape(2, 1));
      old.awaitStatus(status -> !status.ready());
      backUp(old, transfers, "shrinking", () -> markMoment(old, transfers, base));
      old.awaitStatus(status -> status.ready() && status.node("bank-be-2-0").isEmpty());
      markMoment(old, transfers, base);
      old.awaitArchived(archiver);
    }
    checkCopies();
  }

  /** Takes a backup, with transfers and then each event between two of its pages. */
  private void backUp(
      BackupTestCluster cluster, TransferLoad transfers, String name, Runnable... events) {
    long[] least = transfers.awaitMore();
    Runnable first =
        () -> {
          copies.add(
              new Copy(new RestoreSource(location, name, null), least, transfers.acknowledged()));
          transfers.awaitMore();
        };
    PauseBetweenPages pause =
        new PauseBetweenPages(
            Stream.concat(Stream.of(first), Stream.of(events)).toArray(Runnable[]::new));
    cluster.backUp(location, name, pause);
    assertThat(pause.hasHappened()).isTrue();
  }

  /** Starting from the first backup, a restore must cross all that has happened since. */
  private void markMoment(BackupTestCluster cluster, TransferLoad transfers, String base) {
    long[] least = transfers.awaitMore();
    RestoreSource source = new RestoreSource(location, base, cluster.moment());
    copies.add(new Copy(source, least, transfers.acknowledged()));
    transfers.awaitMore();
  }

  private void checkCopies() {
    for (int i = 0; i < copies.size(); i++) {
      Copy copy = copies.get(i);
      try (BackupTestCluster cluster =
              BackupTestCluster.restored(folder.resolve("new" + i), shape(1, 1), copy.source());
          Jedis jedis = cluster.connect()) {
        TransferLoad.check(cluster, copy.least(), copy.most());
        BALLAST.check(jedis);
      }
    }
  }
}
