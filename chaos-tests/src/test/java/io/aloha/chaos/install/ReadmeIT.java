package io.aloha.chaos.install;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.aloha.chaos.process.FinishedProgram;
import io.aloha.tools.client.FrontEndEndpoint;
import io.aloha.tools.client.StatusReply;
import io.aloha.tools.local.ReservedPorts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Types the README's first session into a shell, with the archive's program for the launcher. */
@Tag("programs")
class ReadmeIT {
  /** The only change: a free port in place of the default one. */
  private static final String ON_A_FREE_PORT =
      """
      set -e
      ./aloha() { exec aloha "$@" --port %1$d; }
      redis-cli() { command redis-cli -e -p %1$d "$@"; }
      """;

  @Test
  void theFirstSessionWorksFromTheArchive(@TempDir Path folder) throws IOException {
    UnpackedRelease release = UnpackedRelease.unpack(folder);
    Map<Path, Long> unpacked = release.changeTimes();
    List<String> commands = ManualPage.readme().commandsUnder("run-it");
    Path log = folder.resolve("log");
    try (ReservedPorts ports = new ReservedPorts()) {
      int port = ports.anyRun(2);
      String prelude = ON_A_FREE_PORT.formatted(port);
      Process local =
          release
              .command("bash", "-c", prelude + commands.get(1))
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      try {
        await()
            .atMost(Duration.ofMinutes(5))
            .failFast(() -> assertThat(local.isAlive()).as(Files.readString(log)).isTrue())
            .until(
                () -> FrontEndEndpoint.local(port).probe().filter(StatusReply::ready).isPresent());
        StringBuilder seen = new StringBuilder();
        for (String command : commands.subList(2, commands.size())) {
          seen.append(release.run("bash", "-c", prelude + command).succeeded());
        }
        assertThat(seen).contains("be-1-1");
        assertThat(FinishedProgram.run("redis-cli", "-p", port, "mget", "alice", "bob").succeeded())
            .isEqualTo("75\n25\n");
      } finally {
        local.destroy();
        local.onExit().join();
      }
    }
    assertThat(release.work().resolve("aloha-data")).isNotEmptyDirectory();
    assertThat(release.changeTimes()).isEqualTo(unpacked);
  }
}
