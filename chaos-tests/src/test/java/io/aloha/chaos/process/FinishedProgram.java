package io.aloha.chaos.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A program that has run to its end. */
public record FinishedProgram(int exitCode, String output, String error) {
  static final Path JAR = Path.of(System.getProperty("aloha.jar")).normalize();
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();

  private static final Duration LIMIT = Duration.ofMinutes(10);

  /** The command line that runs {@code aloha} from the jar under test. */
  public static List<String> alohaCommand(Object... arguments) {
    return alohaCommandWith(QuickJvmStart.options(), arguments);
  }

  static List<String> alohaCommandWith(List<String> jvmOptions, Object... arguments) {
    List<String> command = command(JAVA);
    command.addAll(jvmOptions);
    command.addAll(command("-jar", JAR));
    command.addAll(command(arguments));
    return command;
  }

  public static FinishedProgram aloha(Object... arguments) {
    return run(new ProcessBuilder(alohaCommand(arguments)));
  }

  public static FinishedProgram run(Object... command) {
    return run(new ProcessBuilder(command(command)));
  }

  public static FinishedProgram run(ProcessBuilder builder) {
    try {
      Path output = Files.createTempFile("aloha-test-", ".out");
      Path error = Files.createTempFile("aloha-test-", ".err");
      Process process =
          builder.redirectOutput(output.toFile()).redirectError(error.toFile()).start();
      process.onExit().completeOnTimeout(process, LIMIT.toSeconds(), TimeUnit.SECONDS).join();
      int exitCode = process.destroyForcibly().onExit().join().exitValue();
      return new FinishedProgram(exitCode, take(output), take(error));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static List<String> command(Object... words) {
    List<String> command = new ArrayList<>();
    for (Object word : words) {
      command.add(word.toString());
    }
    return command;
  }

  /** The standard output of a run that must have succeeded. */
  public String succeeded() {
    assertThat(exitCode).as("exit code after%n%s%s", output, error).isZero();
    return output;
  }

  /** The only line of a run that must have failed. */
  public String failedWithOneLine() {
    assertThat(exitCode).as("exit code after%n%s%s", output, error).isNotZero();
    assertThat(output).isEmpty();
    assertThat(error).hasLineCount(1).startsWith("aloha: ").doesNotContain("Exception");
    return error.strip();
  }

  private static String take(Path file) throws IOException {
    String text = new String(Files.readAllBytes(file), UTF_8);
    Files.delete(file);
    return text;
  }
}
