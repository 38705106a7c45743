package io.aloha.chaos.backup;

import static io.aloha.chaos.backup.TestCluster.LIMIT;
import static io.aloha.chaos.backup.TestCluster.NOTES;
import static io.aloha.chaos.backup.TestCluster.shape;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.server.backup.Archiver;
import io.aloha.server.backup.Patience;
import io.aloha.server.backup.Restore;
import io.aloha.server.backup.Source;
import io.aloha.server.backup.stored.Backups;
import io.aloha.server.backup.stored.Location;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.params.SetParams;

/** Backups and archives of a cluster that trades, fails over and reshards meanwhile. */
class BackupIT {
  private static final Ballast BALLAST = new Ballast(8);

  @TempDir Path folder;
  private Location location;
  private final List<Copy> copies = new ArrayList<>();

  /** A state to restore, and what the tellers had been told just before and after it. */
  private record Copy(Source source, long[] least, long[] most) {}

  @BeforeEach
  void choose() {
    location = Location.folder(folder.resolve("backups"));
  }

  @Test
  void aBackupDuringTransfersOnTwoPartitionsIsRestoredIntoThree() {
    long expiry = Instant.now().plusSeconds(3_600).toEpochMilli();
    try (TestCluster old = TestCluster.start(folder.resolve("old"), shape(2, 2));
        Jedis jedis = old.connect();
        Transfers transfers = new Transfers(old)) {
      BALLAST.write(jedis);
      jedis.set("expiring", "soon", SetParams.setParams().pxAt(expiry));
      backUp(old, transfers, "one", () -> jedis.del("expiring", "ballast:7:7"));
      assertThatThrownBy(() -> old.backUp(location, "one", NOTES))
          .hasMessageContaining("never overwritten");
    }
    Copy copy = copies.get(0);
    try (TestCluster cluster =
            TestCluster.restored(folder.resolve("new"), shape(3, 2), copy.source());
        Jedis jedis = cluster.connect()) {
      Transfers.check(cluster, copy.least(), copy.most());
      BALLAST.check(jedis);
      assertThat(jedis.pexpireTime("expiring")).isEqualTo(expiry);
      assertThat(jedis.dbSize()).isEqualTo(new Backups(location).get("one").keys());
      assertThat((Long) cluster.call("ALOHA.VERSION"))
          .isGreaterThan(new Backups(location).get("one").version());
      jedis.set("expiring", "written since");
      assertThat(Restore.into(cluster.frontEnd(1), copy.source(), new Patience(LIMIT, NOTES)))
          .isEmpty();
      assertThat(jedis.get("expiring")).isEqualTo("written since");
    }
  }

  @Test
  void aBackupAndAnArchiveGoOnThroughTheDeathOfTheirFrontEndAndTheirBackEnd() {
    try (TestCluster old = TestCluster.startProcesses(folder.resolve("old"), shape(1, 2));
        Jedis jedis = old.connect();
        Archiver archiver = old.archive(location);
        Transfers transfers = new Transfers(old)) {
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
  void aBackupAndAnArchiveGoOnThroughAReshard() {
    try (TestCluster old = TestCluster.start(folder.resolve("old"), shape(2, 1));
        Jedis jedis = old.connect();
        Archiver archiver = old.archive(location);
        Transfers transfers = new Transfers(old)) {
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
  private void backUp(TestCluster cluster, Transfers transfers, String name, Runnable... events) {
    long[] least = transfers.awaitMore();
    Runnable first =
        () -> {
          copies.add(new Copy(new Source(location, name, null), least, transfers.acknowledged()));
          transfers.awaitMore();
        };
    Midway midway =
        new Midway(Stream.concat(Stream.of(first), Stream.of(events)).toArray(Runnable[]::new));
    cluster.backUp(location, name, midway);
    assertThat(midway.hasHappened()).isTrue();
  }

  /** Starting from the first backup, a restore must cross all that has happened since. */
  private void markMoment(TestCluster cluster, Transfers transfers, String base) {
    long[] least = transfers.awaitMore();
    Source source = new Source(location, base, cluster.moment());
    copies.add(new Copy(source, least, transfers.acknowledged()));
    transfers.awaitMore();
  }

  private void checkCopies() {
    for (int i = 0; i < copies.size(); i++) {
      Copy copy = copies.get(i);
      try (TestCluster cluster =
              TestCluster.restored(folder.resolve("new" + i), shape(1, 1), copy.source());
          Jedis jedis = cluster.connect()) {
        Transfers.check(cluster, copy.least(), copy.most());
        BALLAST.check(jedis);
      }
    }
  }
}
