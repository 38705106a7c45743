package io.aloha.chaos.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.Jedis;

/** Levels as the user of a local cluster meets them. */
@Tag("slow")
class LocalLevelIT extends LocalClusterTestBase {
  private static final String IN_PROCESS = "--in-process";

  @Test
  void clusterKeepsItsLevelUntilItIsRaisedAndNeverFalls() throws IOException {
    LocalClusterRun cluster = cluster(LocalClusterRun.ONE_COPY).start(IN_PROCESS, "--level=1");
    try (Jedis jedis = cluster.connect()) {
      jedis.set("since", "level 1");
    }
    cluster.killEverything();

    cluster.start(IN_PROCESS).awaitStatus(now -> Integer.valueOf(2).equals(now.reachableLevel()));
    assertThat(FinishedProgram.aloha("status", "--port", cluster.port()).succeeded())
        .contains("Level 1; it can rise to 2");
    assertThat(
            FinishedProgram.aloha("keep", "bank-be-0-0", "--port", cluster.port())
                .failedWithOneLine())
        .contains("the cluster is at level 1");
    assertThat(volumeFormat(cluster)).isEqualTo(1);

    cluster.edit(LocalClusterRun.ONE_COPY + ", level: Latest");
    cluster.awaitStatus(now -> now.ready() && now.level() == 2);
    try (Jedis jedis = cluster.connect()) {
      jedis.append("since", " and 2");
    }
    assertThat(volumeFormat(cluster)).isEqualTo(2);
    cluster.killEverything();

    assertThat(cluster.start(IN_PROCESS, "--level=1").awaitStatus(now -> true).level())
        .isEqualTo(2);
    assertThat(cluster.output()).contains("stays at level 2, since a level never falls");
    try (Jedis jedis = cluster.connect()) {
      assertThat(jedis.get("since")).isEqualTo("level 1 and 2");
    }
  }

  @Test
  void backupOfAHigherLevelIsRefusedBeforeAnythingIsLoaded() {
    Path backups = folder.resolve("backups");
    LocalClusterRun source = cluster(LocalClusterRun.ONE_COPY).start(IN_PROCESS);
    try (Jedis jedis = source.connect()) {
      jedis.set("key", "value");
    }
    FinishedProgram.aloha("backup", "--port", source.port(), "--to", backups).succeeded();
    source.killEverything();

    LocalClusterRun held = cluster(LocalClusterRun.ONE_COPY + ", level: 1");
    FinishedProgram refused =
        FinishedProgram.aloha(
            "local",
            held.file(),
            "--port",
            held.port(),
            "--data",
            held.data(),
            "--restore",
            backups);
    assertThat(refused.failedWithOneLine()).contains("needs level 2", "held at level 1");
    assertThat(refused.exitCode()).isEqualTo(4);
    assertThat(held.data()).doesNotExist();

    try (Jedis jedis = held.start(IN_PROCESS, "--level=2", "--restore=" + backups).connect()) {
      assertThat(jedis.get("key")).isEqualTo("value");
    }
  }

  @Test
  void levelThatThisReleaseLacksIsOneLine() {
    assertThat(
            FinishedProgram.aloha("local", "--data", folder.resolve("none"), "--level=99")
                .failedWithOneLine())
        .contains("--level", "but not 99");
    assertThat(folder.resolve("none")).doesNotExist();
  }

  /** The low byte of the format version, which follows the manifest's eight bytes of magic. */
  private static int volumeFormat(LocalClusterRun cluster) throws IOException {
    return Files.readAllBytes(cluster.data().resolve("volumes/bank-be-0-0/manifest"))[8];
  }
}
