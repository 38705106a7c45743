package io.aloha.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.bench.process.BenchWaits;
import io.aloha.bench.report.BenchResults;
import io.aloha.bench.report.MachineDescription;
import io.aloha.tools.release.CommitBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The whole command, with the release as its peer. */
@Tag("long")
class PeerCommitIT {
  @Test
  void releaseRunsTheSamePointAndTheReportGivesTheRatio(@TempDir Path data, @TempDir Path out)
      throws IOException {
    String commit = CommitBuilder.RELEASED_COMMIT.substring(0, 7);
    Path releasedJar =
        new CommitBuilder(Path.of(System.getProperty("aloha.root")), System.out::println)
            .serverJar(commit);
    String[] arguments = {
      "multi",
      "--only=put",
      "--peer=" + commit,
      "--runs=2",
      "--duration=0.1",
      "--keys=40000",
      "--warmup=0.05",
      "--max-warmup=0",
      "--set=backends.replicas=1",
      "--set=frontends.replicas=1",
      "--set=epochManagers.replicas=1",
      "--set=failureTimeout=2m",
      "--data=" + data,
      "--out=" + out
    };

    CompletableFuture<Integer> status =
        CompletableFuture.supplyAsync(() -> BenchCommand.commandLine().execute(arguments));
    try {
      BenchWaits.await("a process of the release", () -> isRunning(releasedJar));
    } finally {
      assertThat(status.join()).isZero();
    }

    BenchResults results = BenchResults.read(out, MachineDescription.here(data));
    assertThat(results.points())
        .containsOnlyKeys("aloha/put-1000", "aloha@" + commit + "/put-1000")
        .allSatisfy((id, result) -> assertThat(result.runs()).hasSize(2));
    assertThat(out.resolve("results.md"))
        .content()
        .contains("ALOHA at commit " + commit)
        .containsPattern("\\| `aloha/put-1000` \\| throughput \\|.*\\d× \\|");
    assertThat(data).isEmptyDirectory();
  }

  private static boolean isRunning(Path jar) {
    return ProcessHandle.current()
        .descendants()
        .flatMap(process -> process.info().arguments().stream())
        .anyMatch(arguments -> List.of(arguments).contains(jar.toString()));
  }
}
