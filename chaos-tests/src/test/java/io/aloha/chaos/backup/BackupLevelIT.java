package io.aloha.chaos.backup;

import static io.aloha.chaos.backup.BackupTestCluster.LIMIT;
import static io.aloha.chaos.backup.BackupTestCluster.NOTES;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.tools.backup.Archiver;
import io.aloha.tools.backup.RestorePlan;
import io.aloha.tools.backup.RestoreSource;
import io.aloha.tools.backup.Restorer;
import io.aloha.tools.backup.RetryPolicy;
import io.aloha.tools.backup.stored.BackupLocation;
import io.aloha.tools.local.LocalResource;
import io.fabric8.kubernetes.api.model.IntOrString;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;

/** An archive that follows its cluster to a higher level, and a restore as the operator runs it. */
@Tag("slow")
class BackupLevelIT {
  @TempDir Path folder;

  @Test
  void clusterHeldAtLevelOneGetsNothingOfAnArchiveThatRoseAboveIt() {
    BackupLocation location = BackupLocation.folder(folder.resolve("backups"));
    try (BackupTestCluster source = BackupTestCluster.start(folder.resolve("source"), atLevel(1))) {
      source.call("SET", "first", "1");
      try (Archiver archiver = source.archive(location)) {
        source.apply(atLevel(2));
        source.awaitStatus(status -> status.ready() && status.level() == 2);
        source.call("SET", "second", "2");
        source.awaitArchived(archiver);
      }
    }
    RestoreSource newest = new RestoreSource(location, null, null);
    assertThat(RestorePlan.of(newest, NOTES).backup().level()).isEqualTo(1);

    RetryPolicy retries = new RetryPolicy(LIMIT, NOTES);
    try (BackupTestCluster target =
        BackupTestCluster.awaitingRestore(folder.resolve("target"), atLevel(1))) {
      assertThatThrownBy(() -> Restorer.into(target.frontEnd(0), newest, retries))
          .hasMessageContainingAll("with its archive needs level 2", "held at level 1");
      // The restore's own first command lets a connection see what has been loaded.
      try (Jedis jedis = target.connect()) {
        jedis.sendCommand(() -> "ALOHA.RESTORE".getBytes(UTF_8), "BEGIN", "0");
        assertThat(jedis.dbSize()).isZero();
      }

      target.apply(atLevel(2));
      target.awaitStatus(status -> status.level() == 2);
      assertThat(Restorer.into(target.frontEnd(0), newest, retries)).isPresent();
      try (Jedis jedis = target.awaitReady().connect()) {
        assertThat(jedis.mget("first", "second")).containsExactly("1", "2");
      }
    }
  }

  private static LocalResource atLevel(int level) {
    LocalResource resource = BackupTestCluster.shape(1, 1);
    resource.spec().level = new IntOrString(level);
    return resource;
  }
}
