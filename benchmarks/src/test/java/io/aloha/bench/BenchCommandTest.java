package io.aloha.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.bench.experiment.ExperimentCatalog;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BenchCommandTest {
  private final StringWriter output = new StringWriter();

  private int run(String line) {
    PrintWriter writer = new PrintWriter(output);
    return BenchCommand.commandLine().setOut(writer).setErr(writer).execute(line.split(" ", -1));
  }

  @ParameterizedTest
  @CsvSource({
    "speed, no experiment 'speed'",
    "--runs=0, --runs must be from 1",
    "--duration=NaN, --duration must be",
    "--keys=10, --keys must be from 40",
    "--only=(, --only",
    "--systems=mysql, --systems",
    "--set=a/b=1, not a field",
    "--set=epoch=1 --set=epoch.mode=Fixed, not a field",
    "idle --systems=redis, no point",
    "--peer=no-such-commit, --peer: "
  })
  void wrongCommandLineNamesItsFault(String line, String fault) {
    assertThat(run(line + " --list")).isEqualTo(2);
    assertThat(output.toString()).startsWith("aloha: ").contains(fault);
  }

  @Test
  void sharedPointsAreListedOnceAndServerByServer() {
    assertThat(run("multi size --only=put-1000$|get-10$ --list")).isZero();
    assertThat(output.toString().lines())
        .containsExactly("aloha/put-1000", "aloha/get-10", "redis/put-1000", "redis/get-10");
  }

  @Test
  void helpNamesEveryExperiment() {
    String help =
        String.join(
            " ",
            BenchCommand.commandLine()
                .getCommandSpec()
                .positionalParameters()
                .get(0)
                .description());
    assertThat(help).contains(new ExperimentCatalog().names());
  }
}
