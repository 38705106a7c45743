package io.aloha.chaos.backup;

import static io.aloha.chaos.backup.TestCluster.shape;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.chaos.process.LocalRun;
import io.aloha.chaos.process.Program;
import io.aloha.server.local.Ports;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;

/** Backups and restores as a person makes them on one machine. */
class LocalRestoreIT {
  @TempDir Path folder;

  @Test
  @Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aRestoreThatIsKilledServesNothingAndThenHappensExactlyOnce() throws IOException {
    Path backups = folder.resolve("my backups");
    Ballast ballast = new Ballast(10);
    try (TestCluster old = TestCluster.start(folder.resolve("old"), shape(2, 1));
        Jedis jedis = old.connect()) {
      ballast.write(jedis);
      assertThat(
              Program.aloha("backup", "--port", old.frontEnd(0).port(), "--to", backups)
                  .succeeded())
          .contains("[########################] 100%  2,560 keys");
    }
    assertThat(Program.aloha("backup", "verify", backups).succeeded()).contains("Verified");

    // A pipe in place of the second file holds the restore after the first.
    Path second = secondFile(backups);
    Path aside = Files.move(second, folder.resolve("aside"));
    Program.run("mkfifo", second).succeeded();
    String[] flags = {"--in-process", "--restore", backups.toString()};
    try (LocalRun run = new LocalRun(folder.resolve("new"), LocalRun.ONE_COPY)) {
      run.launch(flags);
      try (OutputStream pipe = Files.newOutputStream(second);
          Jedis jedis = run.connect()) {
        pipe.write('A');
        assertThatThrownBy(() -> jedis.get("ballast:0:0")).hasMessageStartingWith("LOADING");
        run.killEverything();
      }
      Files.delete(second);
      Files.move(aside, second);
      assertThat(
              Program.aloha("local", run.file(), "--port", run.port(), "--data", run.data())
                  .failedWithOneLine())
          .contains("has not finished; start again with --restore");

      try (Jedis jedis = run.start(flags).connect()) {
        ballast.check(jedis);
        assertThat(jedis.dbSize()).isEqualTo(ballast.keys());
        jedis.set("ballast:0:0", "written since");
      }
      run.killEverything();
      try (Jedis jedis = run.start(flags).connect()) {
        assertThat(jedis.get("ballast:0:0")).isEqualTo("written since");
      }
      assertThat(run.output()).contains("nothing is restored");
    }
  }

  @Test
  void mistakesGetOneLineAndMakeNothing() {
    Path none = folder.resolve("none");
    try (Ports ports = new Ports()) {
      int port = ports.anyRun(2);
      assertThat(
              Program.aloha("local", "--port", port, "--data", none, "--restore", folder)
                  .failedWithOneLine())
          .contains("there is no complete backup at " + folder);
      assertThat(Program.aloha("backup", "--port", port, "--to", none).failedWithOneLine())
          .contains("no front end answers");
      assertThat(Program.aloha("backup", "--port", port, "verify", none).failedWithOneLine())
          .contains("options go after 'verify'");
    }
    assertThat(Program.aloha("backup", "delete", none, "--backup", "../x").failedWithOneLine())
        .contains("not a backup's name");
    assertThat(Program.aloha("backup", "verify", none, "--time", "12:00").failedWithOneLine())
        .contains("not a time like");
    assertThat(none).doesNotExist();
  }

  private static Path secondFile(Path backups) throws IOException {
    try (Stream<Path> all = Files.walk(backups)) {
      return all.filter(file -> file.endsWith("000002.keys")).findFirst().orElseThrow();
    }
  }
}
