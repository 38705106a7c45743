package io.aloha.chaos.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.fault.FaultKind;
import io.aloha.chaos.simulator.fault.ProtocolStep;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class SimulationTest {
  private static final String[] TRACED = {"--first", "8", "--seeds", "4", "--trace", "frames"};

  @Test
  @Tag("slow")
  void seedsOfTheBuildMeetEveryFaultAndBreakNothing() {
    String output = simulate();

    assertThat(output).contains("\n0 of " + SimulateCommand.DEFAULT_SEEDS + " seeds failed");
    assertThat(FaultKind.values()).allMatch(fault -> output.contains("fault " + fault));
    assertThat(ProtocolStep.values()).allMatch(step -> output.contains("struck at " + step));
  }

  @Test
  @Tag("slow")
  void oneSeedGivesOneTraceInAnyJvm() throws Exception {
    String trace = simulate(TRACED);
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), SimulateCommand.class.getName()));
    command.addAll(List.of(TRACED));
    Process other =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String otherTrace = new String(other.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

    assertThat(other.waitFor()).isZero();
    assertThat(trace).contains("fault", "Cap[");
    assertSameLines(simulate(TRACED), trace);
    assertSameLines(otherTrace, trace);
  }

  @Test
  void firstSeedsBreakNothing() {
    assertThat(simulate("--seeds", "25")).contains("\n0 of 25 seeds failed");
  }

  @Test
  void tracingDoesNotChangeARun() {
    assertThat(simulate(TRACED)).endsWith(simulate("--first", "8", "--seeds", "4"));
  }

  /** Shows the first difference, rather than two whole traces. */
  private static void assertSameLines(String actual, String expected) {
    List<String> lines = actual.lines().toList();
    List<String> expectedLines = expected.lines().toList();
    for (int i = 0; i < Math.min(lines.size(), expectedLines.size()); i++) {
      assertThat(lines.get(i)).isEqualTo(expectedLines.get(i));
    }
    assertThat(lines.size()).isEqualTo(expectedLines.size());
  }

  private static String simulate(String... arguments) {
    StringWriter output = new StringWriter();
    int status = SimulateCommand.run(new PrintWriter(output), arguments);
    assertThat(status).as(output::toString).isZero();
    return output.toString();
  }
}
