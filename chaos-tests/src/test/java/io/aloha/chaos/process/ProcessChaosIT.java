package io.aloha.chaos.process;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** A short run of {@code aloha chaos}, with faults that need no root. It judges no pause. */
@Tag("slow")
@Isolated
class ProcessChaosIT {
  private static final List<String> FAULTS =
      List.of(
          "kill-back-end",
          "kill-epoch-manager",
          "kill-front-end",
          "freeze-back-end",
          "freeze-front-end",
          "cut-epoch-manager",
          "split",
          "flip-log",
          "wipe-in-catch-up",
          "flip-checkpoint",
          "kill-all",
          "lose-membership");

  @Test
  void everyRoleIsKilledAndNodesAreFrozenCutOffAndDamaged(
      @TempDir(cleanup = CleanupMode.ON_SUCCESS) Path folder) throws IOException {
    Path root = Path.of(System.getProperty("aloha.root"));
    String output =
        FinishedProgram.run(
                FinishedProgram.JAVA,
                QuickJvmStart.QUICK_COMPILER,
                "-Daloha.classArchive=" + QuickJvmStart.classArchive(),
                "-Daloha.root=" + root,
                "-jar",
                root.resolve("chaos-tests/target/aloha-chaos.jar"),
                "--seed=1",
                "--duration=0",
                "--rate=100",
                "--pause-limit=0",
                "--faults=" + String.join(",", FAULTS),
                "--out=" + folder)
            .succeeded();
    System.out.print(output);

    JsonNode summary = new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
    assertThat(summary.get("episodes").findValuesAsText("fault")).isEqualTo(FAULTS);
    assertThat(summary.get("judged").asInt()).isPositive();
    assertThat(summary.get("remarks")).as("errors, and members displaced by a return").isEmpty();
    assertThat(output).contains("| `kill-back-end`", "Passed");
    assertThat(folder.resolve("report.html")).content().contains("<h1>Passed</h1>");
    assertThat(folder.resolve("history.jsonl.gz")).isNotEmptyFile();
    assertThat(folder.resolve("logs/be-0-0.log")).content().contains("started as");
  }
}
