package io.aloha.chaos.kubernetes;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** How a program ended, with both its output streams in one text. */
record ProgramOutcome(int exitCode, String output) {
  private static final int LIMIT_MINUTES = 6;

  static ProgramOutcome of(List<String> command, String input) {
    try {
      Path in = Files.writeString(Files.createTempFile("aloha", ".in"), input);
      Path out = Files.createTempFile("aloha", ".out");
      Process process =
          new ProcessBuilder(command)
              .redirectInput(in.toFile())
              .redirectOutput(out.toFile())
              .redirectErrorStream(true)
              .start();
      try {
        process.onExit().completeOnTimeout(process, LIMIT_MINUTES, TimeUnit.MINUTES).join();
        if (process.isAlive()) {
          throw new IllegalStateException(
              command.get(0) + " did not end in " + LIMIT_MINUTES + " minutes");
        }
        return new ProgramOutcome(process.exitValue(), Files.readString(out).strip());
      } finally {
        process.destroyForcibly();
        Files.delete(in);
        Files.delete(out);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The output of a program that must have succeeded. */
  String orFail() {
    if (exitCode != 0) {
      throw new IllegalStateException("exit code " + exitCode + ": " + output);
    }
    return output;
  }
}
