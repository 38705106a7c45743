package io.aloha.chaos.clients;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** redis-py and node-redis do what the libraries in {@link JavaLibrariesIT} do. */
@Tag("programs")
class ScriptLibrariesIT extends ClientTestBase {
  private static final Path MODULE = Path.of(System.getProperty("aloha.root"), "chaos-tests");

  @ParameterizedTest
  @CsvSource({
    "python3, transactions.py, PYTHONPATH, python",
    "node, transactions.js, NODE_PATH, node/node_modules"
  })
  void libraryRunsTransactionsWithItsDefaults(
      String program, String script, String variable, String folder, @TempDir Path scratch)
      throws IOException, InterruptedException {
    Path libraries = MODULE.resolve("target/clients").resolve(folder);
    assertThat(libraries.resolve("redis")).as("what chaos-tests/clients/install fetches").exists();
    Path output = scratch.resolve("output");
    ProcessBuilder builder =
        new ProcessBuilder(
            program,
            MODULE.resolve("clients").resolve(script).toString(),
            Integer.toString(cluster.port(1)),
            ClientTestCluster.PASSWORD,
            LEFT,
            RIGHT);
    builder.environment().put(variable, libraries.toString());
    Process process = builder.redirectErrorStream(true).redirectOutput(output.toFile()).start();
    try {
      assertThat(process.waitFor(ClientTestCluster.PATIENCE.toSeconds(), TimeUnit.SECONDS))
          .isTrue();
    } finally {
      process.destroyForcibly();
    }

    assertThat(Files.readAllLines(output)).containsExactly("90 110", "stopped", "80 121");
    assertThat(process.exitValue()).isZero();
    assertThat(balances()).isEqualTo("80 121");
  }
}
