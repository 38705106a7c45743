package io.aloha.chaos.backup;

import static io.aloha.chaos.backup.BackupTestCluster.shape;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.chaos.process.FinishedProgram;
import io.aloha.chaos.process.LocalClusterRun;
import io.aloha.tools.local.ReservedPorts;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;

/** Backups and restores as a person makes them on one machine. */
@Tag("slow")
class LocalRestoreIT {
  @TempDir Path folder;

  @Test
  @Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aRestoreThatIsKilledServesNothingAndThenHappensExactlyOnce() throws IOException {
    Path backups = folder.resolve("my backups");
    FillerKeys fillerKeys = new FillerKeys(10);
    try (BackupTestCluster old = BackupTestCluster.start(folder.resolve("old"), shape(2, 1));
        Jedis jedis = old.connect()) {
      fillerKeys.write(jedis);
      assertThat(
              FinishedProgram.aloha("backup", "--port", old.frontEnd(0).port(), "--to", backups)
                  .succeeded())
          .contains("[########################] 100%  2,560 keys");
    }
    assertThat(FinishedProgram.aloha("backup", "verify", backups).succeeded()).contains("Verified");

    // A pipe in place of the second file holds the restore after the first.
    Path second = secondFile(backups);
    Path aside = Files.move(second, folder.resolve("aside"));
    FinishedProgram.run("mkfifo", second).succeeded();
    String[] flags = {"--in-process", "--restore", backups.toString()};
    try (LocalClusterRun run =
        new LocalClusterRun(folder.resolve("new"), LocalClusterRun.ONE_COPY)) {
      run.launch(flags);
      try (OutputStream pipe = Files.newOutputStream(second);
          Jedis jedis = run.connect()) {
        pipe.write('A');
        assertThatThrownBy(() -> jedis.get("filler:0:0")).hasMessageStartingWith("LOADING");
        run.killEverything();
      }
      Files.delete(second);
      Files.move(aside, second);
      assertThat(
              FinishedProgram.aloha("local", run.file(), "--port", run.port(), "--data", run.data())
                  .failedWithOneLine())
          .contains("has not finished; start again with --restore");

      try (Jedis jedis = run.start(flags).connect()) {
        fillerKeys.check(jedis);
        assertThat(jedis.dbSize()).isEqualTo(fillerKeys.keys());
        jedis.set("filler:0:0", "written since");
      }
      run.killEverything();
      try (Jedis jedis = run.start(flags).connect()) {
        assertThat(jedis.get("filler:0:0")).isEqualTo("written since");
      }
      assertThat(run.output()).contains("nothing is restored");
    }
  }

  @Test
  void mistakesGetOneLineAndMakeNothing() {
    Path none = folder.resolve("none");
    try (ReservedPorts ports = new ReservedPorts()) {
      int port = ports.anyRun(2);
      assertThat(
              FinishedProgram.aloha("local", "--port", port, "--data", none, "--restore", folder)
                  .failedWithOneLine())
          .contains("there is no complete backup at " + folder);
      assertThat(FinishedProgram.aloha("backup", "--port", port, "--to", none).failedWithOneLine())
          .contains("no front end answers");
      assertThat(
              FinishedProgram.aloha("backup", "--port", port, "verify", none).failedWithOneLine())
          .contains("options go after 'verify'");
    }
    assertThat(
            FinishedProgram.aloha("backup", "delete", none, "--backup", "../x").failedWithOneLine())
        .contains("not a backup's name");
    assertThat(
            FinishedProgram.aloha("backup", "verify", none, "--time", "12:00").failedWithOneLine())
        .contains("not a time like");
    assertThat(none).doesNotExist();
  }

  private static Path secondFile(Path backups) throws IOException {
    try (Stream<Path> all = Files.walk(backups)) {
      return all.filter(file -> file.endsWith("000002.keys")).findFirst().orElseThrow();
    }
  }
}
