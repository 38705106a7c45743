package io.aloha.chaos.install;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.process.FinishedProgram;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The archive's contents and small commands. DemoIT and ReadmeIT run clusters from it. */
class ReleaseIT {
  @TempDir static Path folder;
  private static UnpackedRelease release;

  @BeforeAll
  static void unpack() throws IOException {
    release = UnpackedRelease.unpack(folder);
  }

  @Test
  void programsAndManifestsAreOfThisVersion() throws IOException {
    String version = UnpackedRelease.version();
    for (String program : List.of("aloha", "kubectl-aloha")) {
      assertThat(release.run(program, "--version").succeeded())
          .isEqualTo("aloha " + version + "\n");
    }
    assertThat(release.home().resolve("manifests/chart/Chart.yaml"))
        .content()
        .contains("\nversion: " + version + "\n", "\nappVersion: " + version + "\n");
    for (String file : List.of("manifests/operator.yaml", "manifests/chart/values.yaml")) {
      assertThat(release.home().resolve(file))
          .content()
          .contains("aloha-node:" + version + "\n", "aloha-operator:" + version + "\n");
    }
  }

  @Test
  void everyManifestAndPageIsThereAsAPlainFile() throws IOException {
    for (String part : List.of("manifests", "docs", "README.md", "LICENSE")) {
      try (Stream<Path> files = Files.walk(UnpackedRelease.ROOT.resolve(part))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          Path copy = release.home().resolve(UnpackedRelease.ROOT.relativize(file));
          assertThat(copy).hasSameBinaryContentAs(file);
          assertThat(Files.isSymbolicLink(copy)).as("%s is a link", copy).isFalse();
          assertThat(Files.isExecutable(copy)).as("%s", copy).isEqualTo(Files.isExecutable(file));
        }
      }
    }
    assertThat(release.home().resolve("crds/kustomization.yaml")).exists();
  }

  @Test
  void everyExampleIsValid() {
    String script = "cd \"$0\"/manifests/examples; aloha validate *.yaml - <minimal.yaml";
    assertThat(release.run("sh", "-ec", script, release.home()).succeeded())
        .contains("before-upgrade is valid: a backup of bank", "ledger is valid: 4 partitions")
        .endsWith("bank is valid: 2 partitions of 2 replicas, 2 front ends, 2 epoch managers\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"chaos", "bench", "kube"})
  void aCheckoutsToolSaysWhereItIs(String tool) {
    assertThat(release.run("aloha", tool, "up", "--seed=1").failedWithOneLine())
        .contains("checkout");
  }

  @Test
  void aCopyOfTheScriptSaysToLinkIt() throws IOException {
    Path copy = Files.copy(release.home().resolve("bin/aloha"), folder.resolve("copy"));
    assertThat(FinishedProgram.run("bash", copy).failedWithOneLine())
        .contains("link to this script");
  }

  @Test
  void aMissingJavaIsNamed() {
    ProcessBuilder command = release.command("aloha", "--version");
    command.environment().put("JAVA_HOME", folder.resolve("no java").toString());
    assertThat(FinishedProgram.run(command).failedWithOneLine()).contains("no java/bin/java");
  }

  @Test
  void bashCompletesCommandsAndFlags() {
    String script =
        """
        eval "$(aloha completion)"
        offer() {
          COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMP_LINE="$*"
          "$(complete -p aloha | sed 's/.*-F \\([^ ]*\\).*/\\1/')"
          echo "${COMPREPLY[*]}"
        }
        offer aloha cha
        offer aloha backup ver
        offer aloha local --in-
        """;
    assertThat(release.run("bash", "-c", script).succeeded().lines())
        .containsExactly("chaos", "verify", "--in-process");
  }

  @Tag("programs")
  @Test
  void zshCompletesACommandAtItsPrompt() {
    String script =
        """
        zmodload zsh/zpty
        export HOME=$PWD
        zpty shell zsh -fi
        zpty -w shell 'eval "$(aloha completion)"; aloha() { echo "got:$1:" }'
        zpty -w shell $'aloha vali\\t'
        zpty -r shell seen '*got:[a-z]*:*'
        print -r -- "$seen"
        """;
    assertThat(release.run("zsh", "-fc", script).succeeded()).contains("got:validate:");
  }

  @Test
  void kubectlIsOfferedThePluginsCommandsAndFlags() {
    assertThat(release.run("kubectl_complete-aloha", "swi").succeeded().lines())
        .containsExactly("switchover", ":4");
    assertThat(release.run("kubectl_complete-aloha", "status", "--names").succeeded().lines())
        .containsExactly("--namespace", ":4");
  }
}
