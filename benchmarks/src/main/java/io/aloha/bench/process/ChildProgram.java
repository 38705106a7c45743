package io.aloha.bench.process;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A program that a {@link BenchWorkspace} has started, and the file with its output. */
public record ChildProgram(String name, Process process, Path log) {
  private static final int LINES_SHOWN = 3;

  public long pid() {
    return process.pid();
  }

  public void requireAlive() {
    if (!process.isAlive()) {
      throw ended();
    }
  }

  /** Waits for the program to succeed, and gives its output. */
  public String finish() {
    if (process.onExit().join().exitValue() != 0) {
      throw ended();
    }
    return output();
  }

  private BenchException ended() {
    List<String> lines = output().lines().filter(line -> !line.isBlank()).toList();
    List<String> last = lines.subList(Math.max(0, lines.size() - LINES_SHOWN), lines.size());
    return new BenchException(
        "%s ended with status %d: %s"
            .formatted(name, process.exitValue(), String.join(" / ", last)));
  }

  private String output() {
    try {
      return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new BenchException("cannot read the output of " + name, e);
    }
  }
}
