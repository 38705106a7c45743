package io.aloha.chaos.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import io.aloha.chaos.tool.target.FaultContext;
import io.aloha.chaos.tool.target.TargetFrontEnd;
import io.aloha.tools.release.CommitBuilder;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a user built against the release: a jar of procedures, and a program that calls them. The
 * program runs twice at once, with the released client library and with today's, from the same
 * class files.
 */
final class ReleasedApplication implements AutoCloseable {
  private static final String PROGRAM = "ShopClient";

  private record Run(Process process, Path log) {
    String output() {
      return contentOf(log.toFile(), UTF_8);
    }

    long rounds() {
      assertThat(process.isAlive()).as(() -> log + " goes on after\n" + output()).isTrue();
      return output().lines().filter(line -> line.startsWith("round ")).count();
    }
  }

  private final Path folder;
  private final Path procedureJar;
  private final String releasedLibrary;
  private final List<Run> runs = new ArrayList<>();

  ReleasedApplication(CommitBuilder builder, Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
    Path release =
        builder.build(
            CommitBuilder.RELEASED_COMMIT,
            "-pl",
            ":aloha-client,:shop-procedures",
            "-am",
            "package",
            "dependency:copy-dependencies",
            "-DincludeScope=runtime");
    procedureJar = release.resolve("examples/procedures/target/shop-procedures.jar");
    Path client = release.resolve("client/target");
    releasedLibrary = classPath(client.resolve("classes"), client.resolve("dependency") + "/*");

    Path source = folder.resolve(PROGRAM + ".java");
    try (InputStream text = requireNonNull(getClass().getResourceAsStream(PROGRAM + ".java"))) {
      Files.copy(text, source);
    }
    Path javac = Path.of(FinishedProgram.JAVA).resolveSibling("javac");
    FinishedProgram.run(javac, "-proc:none", "-d", folder, "-cp", releasedLibrary, source)
        .succeeded();
  }

  Path procedureJar() {
    return procedureJar;
  }

  void start(List<TargetFrontEnd> frontEnds) throws IOException {
    start("released-library", releasedLibrary, frontEnds);
    start("current-library", System.getProperty("java.class.path"), frontEnds);
  }

  /** Waits until each run has begun and finished a round of calls. */
  void awaitRound(FaultContext context) {
    for (Run run : runs) {
      long wanted = run.rounds() + 2;
      context.await("a round in " + run.log(), () -> run.rounds() >= wanted);
    }
  }

  /** Has each run read back all its orders, and end. */
  void finish(FaultContext context) throws IOException {
    for (Run run : runs) {
      run.process().getOutputStream().write('\n');
      run.process().getOutputStream().flush();
    }
    for (Run run : runs) {
      context.await("the end of " + run.log(), () -> !run.process().isAlive());
      assertThat(run.process().exitValue()).as(run::output).isZero();
    }
  }

  @Override
  public void close() {
    runs.forEach(run -> run.process().destroyForcibly().onExit().join());
  }

  private void start(String name, String library, List<TargetFrontEnd> frontEnds)
      throws IOException {
    List<String> command =
        FinishedProgram.command(
            FinishedProgram.JAVA,
            "-XX:+UseSerialGC",
            QuickJvmStart.QUICK_COMPILER,
            "-cp",
            classPath(folder, library),
            "com.example.shop." + PROGRAM,
            name);
    frontEnds.forEach(frontEnd -> command.add(frontEnd.host() + ":" + frontEnd.port()));
    Path log = folder.resolve(name + ".log");
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    runs.add(new Run(process, log));
  }

  private static String classPath(Object... entries) {
    return String.join(File.pathSeparator, Stream.of(entries).map(Object::toString).toList());
  }
}
