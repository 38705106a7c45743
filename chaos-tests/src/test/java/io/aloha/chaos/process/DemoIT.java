package io.aloha.chaos.process;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.install.UnpackedRelease;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/**
 * The demo runs as a user would run it, with the default failure timeout, so it needs the whole
 * machine.
 */
@Isolated
class DemoIT {
  private static final Path LAUNCHER = Path.of(System.getProperty("aloha.root"), "aloha");

  @Test
  @Tag("long")
  void theDemoSurvivesItsKillsAndCleansUp(@TempDir Path archive) throws IOException {
    String output = UnpackedRelease.unpack(archive).run("aloha", "demo").succeeded();
    assertThat(output)
        .containsSubsequence(
            "kill -9",
            "The longest pause was",
            "Checked:",
            "kill -9 of all 8 processes",
            "Checked:",
            "restored into 3 partitions",
            "Checked:",
            "All checks held");
    Matcher folder = Pattern.compile("Starting bank .* in (.*)").matcher(output);
    assertThat(folder.find()).isTrue();
    assertThat(Path.of(folder.group(1)).getParent()).doesNotExist();
  }

  @Test
  void theDemoDoesNotFallBackFromAMissingKubeconfig(@TempDir Path folder) {
    assertThat(
            FinishedProgram.aloha("demo", "--kubernetes", "--kubeconfig", folder.resolve("none"))
                .failedWithOneLine())
        .contains("none' is not a file");
  }

  @Test
  void theLauncherWorksThroughALinkAndDoesNotBuildTwice(@TempDir Path folder) throws IOException {
    Files.createSymbolicLink(folder.resolve("link"), LAUNCHER.toAbsolutePath());
    ProcessBuilder version = new ProcessBuilder("./link", "--version").directory(folder.toFile());
    FinishedProgram.run(version).succeeded();
    FinishedProgram again = FinishedProgram.run(version);
    assertThat(again.succeeded()).matches("aloha \\d+\\.\\d+\\.\\d+\\S*\n");
    assertThat(again.error()).isEmpty();
  }
}
