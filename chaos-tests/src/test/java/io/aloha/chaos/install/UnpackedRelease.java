package io.aloha.chaos.install;

import io.aloha.chaos.process.FinishedProgram;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The release archive as an administrator would leave it: read-only, under a path with spaces, and
 * with links to its programs in another folder.
 */
public record UnpackedRelease(Path home, Path links, Path work) {
  static final Path ROOT = Path.of(System.getProperty("aloha.root")).normalize();

  public static UnpackedRelease unpack(Path folder) throws IOException {
    String name = "aloha-" + version();
    Path parent = Files.createDirectories(folder.resolve("my programs"));
    FinishedProgram.run(
            "tar",
            "-xzf",
            ROOT.resolve("packaging/archive/target/" + name + ".tar.gz"),
            "-C",
            parent)
        .succeeded();
    Path home = parent.resolve(name);
    Path links = Files.createDirectories(folder.resolve("links"));
    try (Stream<Path> programs = Files.list(home.resolve("bin"))) {
      for (Path program : programs.toList()) {
        Files.createSymbolicLink(links.resolve(program.getFileName()), links.relativize(program));
      }
    }
    FinishedProgram.run("chmod", "-R", "a-w", home).succeeded();
    return new UnpackedRelease(home, links, Files.createDirectories(folder.resolve("my work")));
  }

  static String version() throws IOException {
    return Files.readString(ROOT.resolve("pom.xml")).split("</?version>", 3)[1];
  }

  /** Starts in an empty folder, with the links first on the PATH. */
  public ProcessBuilder command(String program, Object... arguments) {
    Path link = links.resolve(program);
    List<String> command = FinishedProgram.command(Files.exists(link) ? link : program);
    command.addAll(FinishedProgram.command(arguments));
    ProcessBuilder builder = new ProcessBuilder(command).directory(work.toFile());
    builder.environment().merge("PATH", links.toString(), (path, first) -> first + ":" + path);
    return builder;
  }

  public FinishedProgram run(String program, Object... arguments) {
    return FinishedProgram.run(command(program, arguments));
  }

  /** When each file and folder was last written. Permissions would not stop root. */
  Map<Path, Long> changeTimes() throws IOException {
    Map<Path, Long> times = new TreeMap<>();
    try (Stream<Path> files = Files.walk(home)) {
      files.forEach(file -> times.put(file, file.toFile().lastModified()));
    }
    return times;
  }
}
