package io.aloha.tools.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Builds a past commit from the repository's own history, for upgrade tests and benchmarks. Builds
 * are kept outside the work tree, by the commit's full hash and Maven's arguments, so each is made
 * only once. It needs git, tar and Maven.
 */
public final class CommitBuilder {
  /** The last release. Every later commit must be able to replace it in a running cluster. */
  public static final String RELEASED_COMMIT = "e34bb495cc4008d18775a7fcd1cf3f5b1b600f46";

  private static final int LOG_LINES_SHOWN = 10;

  private final Path repository;
  private final Path cache;
  private final Consumer<String> progress;

  /** Keeps its builds in the user's cache folder, under {@code aloha/commits}. */
  public CommitBuilder(Path repository, Consumer<String> progress) {
    this(repository, userCache().resolve("aloha/commits"), progress);
  }

  public CommitBuilder(Path repository, Path cache, Consumer<String> progress) {
    this.repository = repository.toAbsolutePath();
    this.cache = cache.toAbsolutePath();
    this.progress = progress;
  }

  /** The full hash of the commit that a hash, tag or branch names. */
  public String resolve(String revision) throws IOException {
    Outcome commit =
        git("rev-parse", "--verify", "--quiet", "--end-of-options", revision + "^{commit}");
    if (commit.succeeded() && commit.lastLine().matches("\\p{XDigit}+")) {
      return commit.lastLine();
    }
    Outcome shallow = git("rev-parse", "--is-shallow-repository");
    if (!shallow.succeeded()) {
      throw new IOException(
          "commit '%s' is built from a git clone, and git cannot read %s: %s"
              .formatted(revision, repository, shallow.lastLine()));
    }
    throw new IOException(
        shallow.lastLine().equals("true")
            ? "commit '%s' is not in the shallow clone %s; run 'git fetch --unshallow' there"
                .formatted(revision, repository)
            : "there is no commit '%s' in %s".formatted(revision, repository));
  }

  /** The commit's runnable server jar, with its libraries beside it. */
  public Path serverJar(String revision) throws IOException {
    String hash = resolve(revision);
    // Before there was a tools module, the server module held the command line.
    String module =
        git("cat-file", "-e", hash + ":tools/pom.xml").succeeded() ? "tools" : "node-image/server";
    return build(hash, "-pl", module, "-am", "package")
        .resolve(module + "/target/aloha-server.jar");
  }

  /**
   * Runs Maven with these arguments, without tests and linters, on a copy of the commit's files.
   * Returns the root of that copy, which others share, so the caller must not change it.
   */
  public Path build(String revision, String... mavenArguments) throws IOException {
    String hash = resolve(revision);
    UUID recipe = UUID.nameUUIDFromBytes(String.join("\0", mavenArguments).getBytes(UTF_8));
    Path tree = Files.createDirectories(cache.resolve(hash)).resolve(recipe.toString());
    // A file lock keeps out other processes, but throws if another thread of this one holds it.
    synchronized (CommitBuilder.class) {
      try (FileChannel lock = FileChannel.open(sibling(tree, ".lock"), CREATE, WRITE)) {
        lock.lock();
        if (!Files.isDirectory(tree)) {
          progress.accept("building commit %s in %s".formatted(hash, tree));
          buildInto(tree, hash, List.of(mavenArguments));
        }
      }
    }
    return tree;
  }

  /**
   * The tree gets its name only after Maven has succeeded, so an interrupted build is never used.
   * Each attempt has a folder of its own, because the Maven of a killed one may still be writing.
   */
  private void buildInto(Path tree, String hash, List<String> mavenArguments) throws IOException {
    Path parent = cache.resolve(hash);
    String draftPrefix = tree.getFileName() + ".draft-";
    try (DirectoryStream<Path> leftovers = Files.newDirectoryStream(parent, draftPrefix + "*")) {
      for (Path leftover : leftovers) {
        delete(leftover);
      }
    }
    Path draft = Files.createTempDirectory(parent, draftPrefix);
    Path archive = draft.resolve("commit.tar");
    git("archive", "--output=" + archive, hash).require("cannot export commit " + hash);
    run(draft, List.of("tar", "-xf", archive.toString())).require("cannot unpack " + archive);
    Files.delete(archive);
    List<String> maven = new ArrayList<>(List.of("mvn", "-B", "-q", "-Dquick", "-DskipTests"));
    maven.addAll(mavenArguments);
    Outcome built = run(draft, maven);
    Path log = Files.writeString(sibling(tree, ".log"), built.output());
    built.require("cannot build commit %s, and Maven's output is in %s".formatted(hash, log));
    Files.move(draft, tree, StandardCopyOption.ATOMIC_MOVE);
  }

  private record Outcome(boolean succeeded, String output) {
    String lastLine() {
      return output.lines().reduce("", (earlier, later) -> later);
    }

    void require(String failure) throws IOException {
      if (!succeeded) {
        List<String> first = output.lines().limit(LOG_LINES_SHOWN).toList();
        throw new IOException(failure + ":\n" + String.join("\n", first));
      }
    }
  }

  private Outcome git(String... arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of("git", "-C", repository.toString()));
    command.addAll(List.of(arguments));
    return run(Path.of("").toAbsolutePath(), command);
  }

  private static Outcome run(Path folder, List<String> command) throws IOException {
    Process process;
    try {
      process =
          new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    } catch (IOException e) {
      throw new IOException(
          "building a past commit needs %s on the PATH: %s"
              .formatted(command.get(0), e.getMessage()),
          e);
    }
    process.getOutputStream().close();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    return new Outcome(process.onExit().join().exitValue() == 0, output);
  }

  private static Path sibling(Path tree, String suffix) {
    return tree.resolveSibling(tree.getFileName() + suffix);
  }

  private static void delete(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(path);
      }
    }
  }

  private static Path userCache() {
    String chosen = System.getenv("XDG_CACHE_HOME");
    return chosen == null || chosen.isEmpty()
        ? Path.of(System.getProperty("user.home"), ".cache")
        : Path.of(chosen);
  }
}
