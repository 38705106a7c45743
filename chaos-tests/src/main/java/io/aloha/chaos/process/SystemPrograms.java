package io.aloha.chaos.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Runs the system's small programs. */
final class SystemPrograms {
  private SystemPrograms() {}

  static boolean exists(String name) {
    return Stream.of(Objects.toString(System.getenv("PATH"), "").split(File.pathSeparator, -1))
        .anyMatch(folder -> Files.isExecutable(Path.of(folder, name)));
  }

  /** The output of a program that must succeed. */
  static String run(Object... words) throws IOException {
    List<String> command = Stream.of(words).map(Object::toString).toList();
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = outputOf(process);
    if (process.exitValue() != 0) {
      throw new IOException(String.join(" ", command) + " failed: " + output);
    }
    return output;
  }

  /** The standard output of a program that may fail. */
  static String attempt(Object... words) throws IOException {
    List<String> command = Stream.of(words).map(Object::toString).toList();
    return outputOf(
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start());
  }

  /** Does not heed interrupts, so that cleaning up can use it. */
  private static String outputOf(Process process) throws IOException {
    process.getOutputStream().close();
    try (InputStream output = process.getInputStream()) {
      String text = new String(output.readAllBytes(), UTF_8).strip();
      process.onExit().join();
      return text;
    }
  }
}
