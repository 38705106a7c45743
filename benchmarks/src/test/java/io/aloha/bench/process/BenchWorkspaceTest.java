package io.aloha.bench.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchWorkspaceTest {
  @TempDir Path parent;

  @Test
  void closingEndsGrandchildrenAndDeletesTheFolder() {
    long grandchild;
    try (BenchWorkspace workspace = BenchWorkspace.in(parent)) {
      Process shell = workspace.start("shell", List.of("sh", "-c", "sleep 600 & wait")).process();
      BenchWaits.await("the grandchild", () -> shell.children().findAny().isPresent());
      grandchild = shell.children().findAny().orElseThrow().pid();
      assertThat(ProcessUsage.isRunning(grandchild)).isTrue();
    }
    assertThat(ProcessUsage.isRunning(grandchild)).isFalse();
    assertThat(parent).isEmptyDirectory();
  }

  @Test
  void pauseReachesGrandchildrenAndEndsBeforeTheFarewell() {
    List<String> atFarewell = new ArrayList<>();
    try (BenchWorkspace workspace = BenchWorkspace.in(parent)) {
      Process shell = workspace.start("shell", List.of("sh", "-c", "sleep 600 & wait")).process();
      BenchWaits.await("the grandchild", () -> shell.children().findAny().isPresent());
      long grandchild = shell.children().findAny().orElseThrow().pid();
      workspace.beforeKilling(() -> atFarewell.add(state(grandchild)));
      workspace.pause();
      BenchWaits.await("the pause", () -> state(grandchild).contains("stopped"));
    }
    assertThat(atFarewell).singleElement().asString().doesNotContain("stopped");
  }

  private static String state(long pid) {
    return ProcessUsage.field(Path.of("/proc/" + pid + "/status"), "State").orElseThrow();
  }

  @Test
  void failuresNameTheProgram() {
    try (BenchWorkspace workspace = BenchWorkspace.in(parent)) {
      assertThatThrownBy(
              () -> workspace.start("peer", List.of("sh", "-c", "echo no; exit 3")).finish())
          .hasMessage("peer ended with status 3: no");
      assertThatThrownBy(() -> workspace.start("peer", List.of("no-such-peer")))
          .hasMessageContaining("cannot run no-such-peer");
    }
  }

  @Test
  void cpuTimeAgreesWithTheJdks() {
    ProcessHandle self = ProcessHandle.current();
    double before = self.info().totalCpuDuration().orElseThrow().toMillis() / 1e3;
    double ours = ProcessUsage.cpuSeconds(self.pid());
    // Ours also has the children that have ended.
    assertThat(ours).isBetween(before - 0.011, before + 5).isPositive();
  }
}
