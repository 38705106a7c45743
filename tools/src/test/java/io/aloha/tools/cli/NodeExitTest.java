package io.aloha.tools.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.server.ChildJvms;
import io.aloha.server.FreePorts;
import io.aloha.server.node.NodeOptions;
import io.aloha.server.node.NodeOptions.BackEndOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** How the process of {@code aloha node} ends. */
class NodeExitTest {
  private final List<Process> processes = new ArrayList<>();
  @TempDir Path folder;

  @AfterEach
  void endProcesses() {
    processes.forEach(process -> process.destroyForcibly().onExit().join());
  }

  @Test
  @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void secondProcessOnAFolderSaysOneLineAndTheFirstEndsWithItsInput() throws Exception {
    Process first = backEnd();
    assertThat(first.inputReader().lines().anyMatch(line -> line.contains("started as"))).isTrue();
    Process second = backEnd();
    assertThat(new String(second.getInputStream().readAllBytes(), UTF_8).lines())
        .filteredOn(line -> !line.startsWith("Picked up "))
        .singleElement()
        .asString()
        .startsWith("be: data folder " + folder + " is in use");
    assertThat(second.waitFor()).isEqualTo(1);
    first.getOutputStream().close();
    assertThat(first.waitFor()).isZero();
  }

  private Process backEnd() throws IOException {
    List<String> arguments = new ArrayList<>(List.of("node", "--exit-with-stdin"));
    String host = "127.0.0.1";
    BackEndOptions role = new BackEndOptions(0, folder);
    arguments.addAll(
        new NodeOptions("test", "be", host, host, FreePorts.next(), FreePorts.next(), role)
            .arguments());
    processes.add(ChildJvms.running(Main.class, arguments).start());
    return processes.get(processes.size() - 1);
  }
}
