package io.aloha.chaos.process;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.report.ChaosResult;
import io.aloha.chaos.report.FaultEpisode;
import io.aloha.chaos.tool.run.ChaosPlan;
import io.aloha.chaos.tool.run.ChaosRunner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** The faults that mount loop devices, and so need root. */
@Tag("programs")
@Isolated
class PowerCutIT {
  private static final InitialNodeCounts SMALL = new InitialNodeCounts(1, 2, 1, 1);
  private static final String LOG_WRITER =
      "node-image/server/src/main/java/io/aloha/server/volume/LogWriter.java";
  private static final String SYNC_BEFORE_ANSWERING =
      "sync\\(\\);(?=(?:\\s+//.*)*\\s+work\\.syncs\\(\\)\\.forEach)";

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  @Test
  void acknowledgedWritesSurviveAPowerCutAndAFullDisk() {
    ChaosResult result = run(FinishedProgram.JAR, List.of("power-cut", "full-disk"));

    assertThat(result.problems()).isEmpty();
    assertThat(result.episodes())
        .map(FaultEpisode::fault)
        .containsExactly("power-cut", "full-disk");
  }

  @Test
  @Tag("long")
  void withoutTheLogsSyncAPowerCutLosesAcknowledgedWrites() throws IOException {
    ChaosResult result = run(serverWithoutSync(), List.of("power-cut"));

    assertThat(result.violations())
        .as("the violations of a run with the failures %s", result.failures())
        .anyMatch(violation -> violation.contains("acknowledged"));
  }

  private ChaosResult run(Path server, List<String> faults) {
    return ChaosRunner.execute(
        new ProcessTarget(server, SMALL, faults), ChaosPlan.once(1, faults, folder), System.out);
  }

  /** A jar with the one changed class, which takes all others from the real server. */
  private Path serverWithoutSync() throws IOException {
    String source = Files.readString(Path.of(System.getProperty("aloha.root"), LOG_WRITER));
    assertThat(source).containsPattern(SYNC_BEFORE_ANSWERING);
    Path mutant =
        Files.writeString(
            folder.resolve("LogWriter.java"), source.replaceFirst(SYNC_BEFORE_ANSWERING, ""));
    Path classes = folder.resolve("classes");
    String[] arguments = {
      "-proc:none",
      "-cp",
      FinishedProgram.JAR.toString(),
      "-d",
      classes.toString(),
      mutant.toString()
    };
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();

    Manifest manifest;
    try (JarFile real = new JarFile(FinishedProgram.JAR.toFile())) {
      manifest = real.getManifest();
    }
    manifest
        .getMainAttributes()
        .put(Attributes.Name.CLASS_PATH, FinishedProgram.JAR.toUri().toString());
    Path jar = folder.resolve("server.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest);
        Stream<Path> files = Files.walk(classes)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        out.putNextEntry(new JarEntry(classes.relativize(file).toString()));
        Files.copy(file, out);
      }
    }
    return jar;
  }
}
