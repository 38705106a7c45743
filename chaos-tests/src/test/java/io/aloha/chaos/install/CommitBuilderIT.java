package io.aloha.chaos.install;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.aloha.chaos.process.FinishedProgram;
import io.aloha.tools.release.CommitBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Builds commits of a small repository with the real git and Maven. */
@Tag("programs")
class CommitBuilderIT {
  private static final String POM =
      """
      <project>
        <modelVersion>4.0.0</modelVersion>
        <groupId>example</groupId>
        <artifactId>example</artifactId>
        <version>1</version>
        <packaging>pom</packaging>
      </project>
      """;

  @TempDir Path repository;
  @TempDir Path cache;
  private final List<String> builds = new CopyOnWriteArrayList<>();

  @BeforeEach
  void commitASoundPomAndThenABrokenOne() throws IOException {
    git("init");
    for (String pom : List.of(POM, "broken")) {
      Files.writeString(repository.resolve("pom.xml"), pom);
      git("add", "pom.xml");
      git("commit", "--no-gpg-sign", "--message=Change the pom");
    }
  }

  @Test
  void commitIsBuiltOnceFromItsOwnFilesWhateverItIsCalled() throws Exception {
    String hash = git("rev-parse", "HEAD~").strip();
    FutureTask<Path> concurrent =
        new FutureTask<>(() -> builder(repository).build(hash, "validate"));
    new Thread(concurrent).start();

    Path tree = builder(repository).build("HEAD~", "validate");

    assertThat(tree).isEqualTo(concurrent.get()).startsWith(cache.resolve(hash));
    assertThat(tree.resolve("pom.xml")).hasContent(POM);
    assertThat(builds).hasSize(1);
  }

  @Test
  void unfinishedBuildIsNeverUsedAndDoesNotPileUp() throws IOException {
    for (int attempt = 0; attempt < 2; attempt++) {
      assertThatIOException()
          .isThrownBy(() -> builder(repository).build("HEAD", "validate"))
          .withMessageContainingAll("cannot build commit", "Non-parseable POM");
    }

    assertThat(builds).hasSize(2);
    Path ofCommit = cache.resolve(builder(repository).resolve("HEAD"));
    assertThat(ofCommit.toFile().listFiles()).filteredOn(file -> file.isDirectory()).hasSize(1);
  }

  @Test
  void missingCommitIsExplained(@TempDir Path shallow) throws IOException {
    assertThatIOException()
        .isThrownBy(() -> builder(repository).resolve("--all"))
        .withMessageContaining("there is no commit '--all'");
    assertThatIOException()
        .isThrownBy(() -> builder(repository.resolve("nowhere")).resolve("HEAD"))
        .withMessageContaining("is built from a git clone");

    String first = builder(repository).resolve("HEAD~");
    git("clone", "--depth=1", repository.toUri(), shallow);
    assertThatIOException()
        .isThrownBy(() -> builder(shallow).resolve(first))
        .withMessageContaining("git fetch --unshallow");
  }

  private CommitBuilder builder(Path clone) {
    return new CommitBuilder(clone, cache, builds::add);
  }

  private String git(Object... arguments) {
    List<String> command =
        FinishedProgram.command(
            "git", "-C", repository, "-c", "user.name=Test", "-c", "user.email=test@example.com");
    command.addAll(FinishedProgram.command(arguments));
    return FinishedProgram.run(new ProcessBuilder(command)).succeeded();
  }
}
